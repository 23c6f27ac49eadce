//go:build !noasm

package kernel

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out passes_amd64.s

// tuned lists the assembly that this CPU runs, the fastest first.
func tuned() []routines {
	var all []routines
	// AVX-512 is only a few percent faster, so it is not risked on the generations before VBMI2, which may lower their clock for it.
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VBMI2 {
		all = append(all, routines{"AVX-512", productAVX512, denseProductAVX512, halpernPrimalAVX512, halpernDualAVX512, primalStepAVX512, dualStepAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasPOPCNT {
		all = append(all, routines{"AVX2", productAVX2, denseProductAVX2, halpernPrimalAVX2, halpernDualAVX2, primalStepAVX2, dualStepAVX2})
	}
	return all
}

func productAVX2(b *Block, p *Product)
func denseProductAVX2(b *Block, p *denseProduct)
func halpernPrimalAVX2(b *Block, p *HalpernPrimal)
func halpernDualAVX2(b *Block, p *HalpernDual)
func primalStepAVX2(b *Block, p *PrimalStep) (distance float64, changes int)
func dualStepAVX2(b *Block, p *DualStep) (distance float64)

func productAVX512(b *Block, p *Product)
func denseProductAVX512(b *Block, p *denseProduct)
func halpernPrimalAVX512(b *Block, p *HalpernPrimal)
func halpernDualAVX512(b *Block, p *HalpernDual)
func primalStepAVX512(b *Block, p *PrimalStep) (distance float64, changes int)
func dualStepAVX512(b *Block, p *DualStep) (distance float64)

// pause tells the core that it is in a spin loop.
func pause()
