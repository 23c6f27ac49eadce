package report

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The axes are drawn here, on gonum's canvases. Its package plot would draw them too,
// but parses twelve fonts at the start of every process that links it.

// Lengths in points.
const (
	labelSize, smallSize vg.Length = 10, 9
	tickLength, axisGap  vg.Length = 5, 6
)

var (
	ink       color.Color = color.Black
	axisStyle             = draw.LineStyle{Color: ink, Width: 0.5}
	gridStyle             = draw.LineStyle{Color: color.Gray{0xdd}, Width: 0.25}
	sans                  = font.Font{Typeface: "Liberation", Variant: "Sans"}
)

var fonts = sync.OnceValue(func() *font.Cache {
	face, _ := opentype.Parse(liberationsansregular.TTF) // the font is part of the binary
	return font.NewCache(font.Collection{{Font: sans, Face: face}})
})

func textStyle(size vg.Length, colour color.Color, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: colour, Font: font.From(sans, size), XAlign: x, YAlign: y, Handler: text.Plain{Fonts: fonts()}}
}

type tick struct {
	at     float64
	label  string
	colour color.Color
}

type axis struct {
	label       string
	from, to    float64
	logarithmic bool
	ticks       []tick
}

// share is 0 at the start of the axis, and 1 at its end.
func (a axis) share(v float64) float64 {
	if a.logarithmic {
		return (math.Log(v) - math.Log(a.from)) / (math.Log(a.to) - math.Log(a.from))
	}
	return (v - a.from) / (a.to - a.from)
}

// decadeAxis widens a range, which may be empty, to whole powers of ten.
func decadeAxis(label string, least, most float64) axis {
	if least > most {
		least, most = 1, 10
	}
	low := min(307, max(-307, int(math.Floor(math.Log10(least)))))
	high := min(308, max(low+1, int(math.Ceil(math.Log10(most)))))
	a := axis{label: label, from: math.Pow10(low), to: math.Pow10(high), logarithmic: true}
	for power, stride := low, 1+(high-low)/12; power <= high; power++ {
		t := tick{at: math.Pow10(power), colour: ink}
		if power%stride == 0 {
			t.label = "1e" + strconv.Itoa(power)
		}
		a.ticks = append(a.ticks, t)
	}
	return a
}

// roundStride is 1, 2 or 5 times a power of ten, and fits into length at most 7 times.
func roundStride(length float64) int {
	stride := 1
	for k := 0; length/float64(stride) > 7; k++ {
		stride = stride * [...]int{4, 5, 4}[k%3] / 2
	}
	return stride
}

// chart is the area between two axes.
type chart struct {
	draw.Canvas
	x, y axis
}

// drawChart draws a title, a grid and the axes, and returns the area that is left for the curves.
func drawChart(canvas draw.Canvas, title string, x, y axis) chart {
	c := chart{draw.Crop(canvas, 52, -margin, 36, -26), x, y}
	c.FillText(textStyle(labelSize, ink, text.XLeft, text.YTop), vg.Point{X: c.Min.X, Y: canvas.Max.Y}, title)
	c.FillText(textStyle(labelSize, ink, text.XCenter, text.YBottom), vg.Point{X: c.Center().X, Y: canvas.Min.Y}, x.label)
	upright := textStyle(labelSize, ink, text.XCenter, text.YTop)
	upright.Rotation = math.Pi / 2
	c.FillText(upright, vg.Point{X: canvas.Min.X, Y: c.Center().Y}, y.label)
	c.drawXAxis()
	c.drawYAxis()
	return c
}

// drawXAxis leaves out a label that would touch an earlier one.
func (c chart) drawXAxis() {
	y := c.Min.Y - axisGap
	c.StrokeLine2(axisStyle, c.Min.X, y, c.Max.X, y)
	var taken [][2]vg.Length
	for _, t := range c.x.ticks {
		x, style := c.X(c.x.share(t.at)), textStyle(smallSize, t.colour, text.XCenter, text.YTop)
		c.StrokeLine2(draw.LineStyle{Color: t.colour, Width: axisStyle.Width}, x, y, x, y-tickLength)
		reach := style.Width(t.label)/2 + 1
		if t.label != "" && !slices.ContainsFunc(taken, func(s [2]vg.Length) bool { return x-reach < s[1] && s[0] < x+reach }) {
			c.FillText(style, vg.Point{X: x, Y: y - tickLength - 1}, t.label)
			taken = append(taken, [2]vg.Length{x - reach, x + reach})
		}
	}
}

func (c chart) drawYAxis() {
	x := c.Min.X - axisGap
	c.StrokeLine2(axisStyle, x, c.Min.Y, x, c.Max.Y)
	for _, t := range c.y.ticks {
		y := c.Y(c.y.share(t.at))
		c.StrokeLine2(axisStyle, x, y, x-tickLength, y)
		if t.label != "" {
			c.StrokeLine2(gridStyle, c.Min.X, y, c.Max.X, y)
			c.FillText(textStyle(smallSize, t.colour, text.XRight, text.YCenter), vg.Point{X: x - tickLength - 2, Y: y + 1}, t.label)
		}
	}
}

// place finds points on the canvas.
func (c chart) place(line points) []vg.Point {
	placed := make([]vg.Point, len(line))
	for k, p := range line {
		placed[k] = vg.Point{X: c.X(c.x.share(p.x)), Y: c.Y(c.y.share(p.y))}
	}
	return placed
}
