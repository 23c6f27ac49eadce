package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = random.NormFloat64()
	}
	return v
}

// onEveryLevel returns the result of the Go twins, after checking that the assembly gives the same.
func onEveryLevel(t *testing.T, run func() []float64) []float64 {
	t.Helper()
	best := level
	defer func() { level = best }()
	level = portable
	want := run()
	for level = portable + 1; level <= best; level++ {
		if !slices.Equal(run(), want) {
			t.Fatalf("instruction set %d differs from the Go twins", level)
		}
	}
	return want
}

func randomWidth(random *rand.Rand) int {
	return []int{1, 2, 4, 8, 12, 20, 24, 52, MaxWidth}[random.IntN(9)]
}

// randomBlock has a share of the names below a limit.
func randomBlock(random *rand.Rand, width, names int, share float64) *Block {
	a := &Block{Stride: width, Width: width, Rows: []int32{0}}
	for name := range int32(names - 1) {
		if random.Float64() < share {
			a.Rows = append(a.Rows, name+1)
		}
	}
	if width >= Quad {
		a.Stride += Quad * random.IntN(2)
	}
	a.Values = normals(random, len(a.Rows)*a.Stride)
	return a
}

func TestSubtract(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	u := NewUpdater(2*MaxWidth, MaxWidth)
	for range 300 {
		width := randomWidth(random)
		height := width + random.IntN(MaxWidth)
		a := randomBlock(random, randomWidth(random), height, min(1, 1.2*random.Float64()))
		count, _ := slices.BinarySearch(a.Rows, int32(width))
		d, before := normals(random, a.Width), normals(random, width*height)
		names := randomBlock(random, 1, height, 1).Rows
		got := onEveryLevel(t, func() []float64 {
			target := slices.Clone(before)
			u.Aim(target, names, width)
			u.Subtract(a, d, count)
			return target
		})
		for k, want := range subtracted(before, width, a, d, count) {
			if k%width <= k/width && !(math.Abs(got[k]-want) < 1e-12) {
				t.Fatalf("%d columns of depth %d into %d: entry %d is %g, want %g", count, a.Width, width, k, got[k], want)
			}
		}
	}
}

func subtracted(target []float64, width int, a *Block, d []float64, count int) []float64 {
	for i, row := range a.Rows {
		for j, column := range a.Rows[:count] {
			for k := range d {
				target[int(row)*width+int(column)] -= a.Values[i*a.Stride+k] * d[k] * a.Values[j*a.Stride+k]
			}
		}
	}
	return target
}

// Forward and Backward are adjoint: yᵀ(A·x) = (Aᵀ·y)ᵀx.
func TestForwardAndBackward(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for height := 1; height < 40; height++ {
		a := randomBlock(random, Quad*(1+random.IntN(9)), height, 0.7)
		x, y := normals(random, a.Width), normals(random, height)
		ax := onEveryLevel(t, func() []float64 { out := make([]float64, height); Forward(a, x, out); return out })
		aty := onEveryLevel(t, func() []float64 { out := make([]float64, a.Width); Backward(a, out, y); return out })
		var left, right float64
		for i := range y {
			left += y[i] * ax[i]
		}
		for k := range x {
			right += x[k] * aty[k]
		}
		if left == 0 || !(math.Abs(left-right) < 1e-12) {
			t.Errorf("%d rows: %g and %g", height, left, right)
		}
	}
}

func TestDivide(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var triangle Triangle
	copy(triangle.Inverse[:], normals(random, Octet))
	for k := range Octet {
		copy(triangle.Upper[k][k+1:], normals(random, Octet))
	}
	for height := 1; height < 20; height++ {
		a := randomBlock(random, Quad*(1+height%2), height, 0.8)
		before := a.Values
		got := onEveryLevel(t, func() []float64 { a.Values = slices.Clone(before); Divide(a, &triangle); return a.Values })
		for q := range got {
			j, back := q%a.Stride, got[q]
			if j < a.Width {
				back /= triangle.Inverse[j]
				for k := range j {
					back += got[q-j+k] / triangle.Inverse[k] * triangle.Upper[k][j]
				}
			}
			if !(math.Abs(back-before[q]) < 1e-12) {
				t.Fatalf("%d rows: entry %d multiplies back to %g, want %g", height, q, back, before[q])
			}
		}
	}
}
