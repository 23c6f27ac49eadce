package dense

import "math"

// These are the Go twins of the assembly, and its specification.

func multiplyGo(p *product) {
	for i, name := range p.a.Rows {
		a := p.a.Values[i*p.a.Stride:][:p.a.Width]
		for lane := 0; lane < Quad*p.quads; lane += Quad {
			var s0, s1, s2, s3 float64
			for k, l := range a {
				b := (*[Quad]float64)(p.b[k*Strip+lane:])
				s0, s1, s2, s3 = math.FMA(l, b[0], s0), math.FMA(l, b[1], s1), math.FMA(l, b[2], s2), math.FMA(l, b[3], s3)
			}
			if p.position == nil {
				*(*[Quad]float64)(p.c[i*Strip+lane:]) = [Quad]float64{s0, s1, s2, s3}
				continue
			}
			c := (*[Quad]float64)(p.c[p.position[name]+p.at[lane/Octet]+lane%Octet:])
			c[0], c[1], c[2], c[3] = c[0]-s0, c[1]-s1, c[2]-s2, c[3]-s3
		}
	}
}

// packGo writes row j of a·diag(d) down the lane that starts at lanes[j].
func packGo(a *Block, d, packed []float64, lanes []int) {
	for j, lane := range lanes {
		for k, l := range a.Values[j*a.Stride:][:a.Width] {
			packed[lane+k*Strip] = l * d[k]
		}
	}
}

func scatterGo(rows []int32, moves []move, spilled, c []float64, position []int) {
	for i, name := range rows {
		for k := range moves {
			m := &moves[k]
			for column, keep := range &m.keep {
				if keep != 0 {
					c[position[name]+m.to+column] -= spilled[i*Strip+m.from+int(m.pick[2*column]/2)]
				}
			}
		}
	}
}

func divideGo(b *Block, t *Triangle) {
	for i := range b.Rows {
		row := b.Values[i*b.Stride:][:b.Width]
		for k, x := range row {
			for j := k + 1; j < len(row); j++ {
				row[j] = math.FMA(-x, t.Upper[k][j], row[j])
			}
			row[k] = x * t.Inverse[k]
		}
	}
}

// dot multiplies row i of a by b in four lanes.
func dot(a *Block, i int, b []float64) float64 {
	var s [Quad]float64
	for k, l := range a.Values[i*a.Stride:][:a.Width] {
		s[k%Quad] = math.FMA(l, b[k], s[k%Quad])
	}
	return (s[0] + s[1]) + (s[2] + s[3])
}

func dotsGo(a *Block, b, c []float64, position []int) {
	for i, name := range a.Rows {
		c[position[name]] -= dot(a, i, b)
	}
}

func forwardGo(a *Block, own, x []float64) {
	for i, name := range a.Rows {
		x[name] -= dot(a, i, own)
	}
}

// backwardGo sums four rows at a time from the end, and the first few singly.
func backwardGo(a *Block, own, x []float64) {
	for i, height := len(a.Rows), Quad; i > 0; {
		if i < height {
			height = 1
		}
		i -= height
		for k := range own[:a.Width] {
			sum := float64(a.Values[i*a.Stride+k] * x[a.Rows[i]])
			for r := i + 1; r < i+height; r++ {
				sum = math.FMA(a.Values[r*a.Stride+k], x[a.Rows[r]], sum)
			}
			own[k] -= sum
		}
	}
}
