//go:build !amd64 || noasm

package dense

func probe() instructionSet { return portable }

// Without assembly, its names stand for the twins.

func multiplyAVX512(p *product)                           { multiplyGo(p) }
func multiplyAVX2(p *product)                             { multiplyGo(p) }
func packAVX2(a *Block, d, packed []float64, lanes []int) { packGo(a, d, packed, lanes) }
func divideAVX2(a *Block, t *Triangle)                    { divideGo(a, t) }
func dotsAVX2(a *Block, b, c []float64, position []int)   { dotsGo(a, b, c, position) }
func forwardAVX2(a *Block, own, x []float64)              { forwardGo(a, own, x) }
func backwardAVX2(a *Block, own, x []float64)             { backwardGo(a, own, x) }

func scatterAVX2(rows []int32, moves []move, spilled, c []float64, position []int) {
	scatterGo(rows, moves, spilled, c, position)
}

// Pause tells the core that it is in a spin loop.
func Pause() {}
