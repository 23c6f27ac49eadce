//go:build !noasm

package dense

import "golang.org/x/sys/cpu"

//go:generate go run -C ../asm ./densegen -out kernels_amd64.s

// probe finds the fastest version that this CPU runs. AVX-512 doubles the rate of
// a product, which repays a lower clock on the generations that have one.
func probe() instructionSet {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return portable
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return avx512
	}
	return avx2
}

//go:noescape
func multiplyAVX512(p *product)

//go:noescape
func multiplyAVX2(p *product)

//go:noescape
func packAVX2(a *Block, d, packed []float64, lanes []int)

//go:noescape
func scatterAVX2(rows []int32, moves []move, spilled, c []float64, position []int)

//go:noescape
func divideAVX2(a *Block, t *Triangle)

//go:noescape
func dotsAVX2(a *Block, b, c []float64, position []int)

//go:noescape
func forwardAVX2(a *Block, b, c []float64)

//go:noescape
func backwardAVX2(a *Block, own, x []float64)

// Pause tells the core that it is in a spin loop.
func Pause()
