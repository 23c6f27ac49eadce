// Package dense has the dense kernels of a supernodal L·D·Lᵀ.
//
// A panel is stored by rows. A product then reads its left operand where it lies, and only
// packs the few rows that form its right operand. A row of the target costs one lookup.
//
// The assembly and its Go twins round alike, so every CPU gives the same bits. The assembly
// checks no bounds: the caller answers for every index.
package dense

// The sizes of registers and panels.
const (
	// Quad and Octet are the doubles in a 256-bit and a 512-bit register.
	Quad  = 4
	Octet = 8
	// Strip is the number of columns that a product keeps in registers.
	Strip = 3 * Octet
	// MaxWidth is the width of the widest panel. A packed strip of this depth takes 23 kB of the L1 cache.
	MaxWidth = 5 * Strip
)

// Block is some rows and columns of a panel. Its entry (i, k) is Values[i·Stride + k].
type Block struct {
	Values []float64
	Rows   []int32 // the name of each row
	Stride int
	Width  int // 1, 2 or a multiple of Quad. A Width of 1 or 2 is also the Stride
}

// Triangle is the factor of a diagonal block of at most an Octet.
type Triangle struct {
	Upper   [Octet][Octet]float64 // Lᵀ above its diagonal, and zero elsewhere
	Inverse [Octet]float64        // D⁻¹
}

// Divide multiplies b, whose width is a Quad or an Octet, by L⁻ᵀ·D⁻¹ on the right.
func Divide(b *Block, t *Triangle) {
	if level == portable {
		divideGo(b, t)
		return
	}
	divideAVX2(b, t)
}

// Forward subtracts (b·own)[i] from x[b.Rows[i]]. The width is a multiple of Quad.
func Forward(b *Block, own, x []float64) {
	if level == portable {
		forwardGo(b, own, x)
		return
	}
	forwardAVX2(b, own, x)
}

// Backward subtracts bᵀ·x[b.Rows] from own. The width is a multiple of Quad.
func Backward(b *Block, own, x []float64) {
	if level == portable {
		backwardGo(b, own, x)
		return
	}
	backwardAVX2(b, own, x)
}

// instructionSet names a version of the kernels. A CPU that runs one runs those before it.
type instructionSet int

const (
	portable instructionSet = iota
	avx2
	avx512 // for products alone: the other kernels wait for memory
)

// level is the version in use. Only tests change it.
var level = probe()
