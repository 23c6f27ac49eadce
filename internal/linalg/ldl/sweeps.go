package ldl

import "github.com/restartsolve/restartsolve/internal/kernel/dense"

// The conversions in this file forbid fused rounding, which only some CPUs would get.

// forward solves with the columns of L in some panels.
func (f *Factor) forward(panels []panel) {
	x := f.x
	for k := range panels {
		p := &panels[k]
		rows := f.solveRows[p.rows+int(p.width) : p.rows+int(p.height)]
		switch p.width {
		case 1:
			l, known := f.l[p.offset+1:][:len(rows)], x[p.first]
			for i, row := range rows {
				x[row] -= float64(l[i] * known)
			}
		case 2:
			l, x0 := f.l[p.offset:], x[p.first]
			x1 := x[p.first+1] - float64(l[2]*x0)
			x[p.first+1] = x1
			for i, row := range rows {
				x[row] -= float64(l[2*i+5]*x1) + float64(l[2*i+4]*x0)
			}
		default:
			f.forwardTriangle(p)
			width := int(p.width)
			dense.Forward(&dense.Block{Values: f.l[p.offset+width*width:], Rows: rows, Stride: width, Width: width}, x[p.first:], x)
		}
	}
}

// backward solves with the rows of D·Lᵀ in some panels.
func (f *Factor) backward(panels []panel) {
	x := f.x
	for k := len(panels) - 1; k >= 0; k-- {
		p := &panels[k]
		rows := f.solveRows[p.rows+int(p.width) : p.rows+int(p.height)]
		switch p.width {
		case 1:
			l, sum := f.l[p.offset+1:][:len(rows)], float64(x[p.first]*f.inverse[p.first])
			for i, row := range rows {
				sum -= float64(l[i] * x[row])
			}
			x[p.first] = sum
		case 2:
			l := f.l[p.offset:]
			x0, x1 := float64(x[p.first]*f.inverse[p.first]), float64(x[p.first+1]*f.inverse[p.first+1])
			for i, row := range rows {
				x1 -= float64(l[2*i+5] * x[row])
				x0 -= float64(l[2*i+4] * x[row])
			}
			x[p.first], x[p.first+1] = x0-float64(l[2]*x1), x1
		default:
			width := int(p.width)
			dense.Backward(&dense.Block{Values: f.l[p.offset+width*width:], Rows: rows, Stride: width, Width: width}, f.scale(p), x)
			f.backwardTriangle(p)
		}
	}
}

// scale applies D⁻¹ to a panel's part of the vector, and returns that part.
func (f *Factor) scale(p *panel) []float64 {
	own := f.x[p.first:][:p.width]
	for c, inverse := range f.inverse[p.first:][:len(own)] {
		own[c] *= inverse
	}
	return own
}

// forwardTriangle solves with a diagonal block, four rows at a time.
func (f *Factor) forwardTriangle(p *panel) {
	width := int(p.width)
	for c := 0; c < width; c += dense.Quad {
		l := f.l[p.offset+c*width:]
		if c > 0 {
			dense.Forward(&dense.Block{Values: l, Rows: f.solveRows[p.rows+c:][:dense.Quad], Stride: width, Width: c}, f.x[p.first:], f.x)
		}
		x, l2, l3 := f.x[int(p.first)+c:][:dense.Quad], l[2*width+c:][:2], l[3*width+c:][:3]
		x0 := x[0]
		x1 := x[1] - float64(l[width+c]*x0)
		x2 := x[2] - float64(l2[0]*x0) - float64(l2[1]*x1)
		x[1], x[2], x[3] = x1, x2, x[3]-float64(l3[0]*x0)-float64(l3[1]*x1)-float64(l3[2]*x2)
	}
}

// backwardTriangle solves with the transpose of a diagonal block.
func (f *Factor) backwardTriangle(p *panel) {
	width := int(p.width)
	for c := width - dense.Quad; c >= 0; c -= dense.Quad {
		l := f.l[p.offset+c*width:]
		x, l2, l3 := f.x[int(p.first)+c:][:dense.Quad], l[2*width+c:][:2], l[3*width+c:][:3]
		x3 := x[3]
		x2 := x[2] - float64(l3[2]*x3)
		x1 := x[1] - float64(l3[1]*x3) - float64(l2[1]*x2)
		x[0], x[1], x[2] = x[0]-float64(l3[0]*x3)-float64(l2[0]*x2)-float64(l[width+c]*x1), x1, x2
		if c > 0 {
			dense.Backward(&dense.Block{Values: l, Rows: f.solveRows[p.rows+c:][:dense.Quad], Stride: width, Width: c}, f.x[p.first:], f.x)
		}
	}
}
