package report

import (
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/restartsolve/restartsolve/internal/restart"
)

const (
	panelWidth, panelHeight = 17 * vg.Centimeter, 10 * vg.Centimeter
	legendWidth             = 4 * vg.Centimeter
	margin                  = 3 * vg.Millimeter
	pngResolution           = 144
)

// The colours are Okabe and Ito's, which colour-blind readers tell apart. The dashes differ too.
var lineStyles = map[restart.Kind]draw.LineStyle{
	restart.Adaptive: {Color: color.NRGBA{0x00, 0x72, 0xb2, 0xff}, Width: 1.4},
	restart.Fixed:    {Color: color.NRGBA{0xe6, 0x9f, 0x00, 0xff}, Width: 1.2, Dashes: []vg.Length{6, 2}},
	restart.Function: {Color: color.NRGBA{0xcc, 0x79, 0xa7, 0xff}, Width: 1.2, Dashes: []vg.Length{2, 2}},
	restart.None:     {Color: color.NRGBA{0x40, 0x40, 0x40, 0xff}, Width: 0.7},
}

var (
	interiorStyle = draw.LineStyle{Color: color.NRGBA{0xd5, 0x5e, 0x00, 0xff}, Width: 1.6}
	handOverStyle = draw.LineStyle{Color: interiorStyle.Color, Width: 0.8, Dashes: []vg.Length{4, 2}}
)

// WriteSVG draws the figure.
func (f Figure) WriteSVG(out io.Writer) error { return f.write(out, vgsvg.New(f.width(), panelHeight)) }

// WritePNG draws the figure.
func (f Figure) WritePNG(out io.Writer) error {
	return f.write(out, vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(f.width(), panelHeight), vgimg.UseDPI(pngResolution))})
}

func (f Figure) width() vg.Length { return panelWidth * vg.Length(max(1, len(f.panels))) }

func (f Figure) write(out io.Writer, canvas vg.CanvasWriterTo) error {
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	tiles := draw.Tiles{Rows: 1, Cols: len(f.panels)}
	for k, p := range f.panels {
		p.draw(draw.Crop(tiles.At(whole, k, 0), margin, -margin, margin, -margin))
	}
	_, err := canvas.WriteTo(out)
	return err
}

// key is an entry of a legend: a line, a dot or both.
type key struct {
	name string
	line draw.LineStyle
	dot  color.Color
}

// draw puts the legend beside the curves, where it can hide none of them.
func (p panel) draw(canvas draw.Canvas) {
	x, y := p.axes()
	c := drawChart(draw.Crop(canvas, 0, -legendWidth-margin, 0, 0), p.title, x, y)
	var legend []key
	for _, s := range p.series {
		style := lineStyles[s.rule]
		back := slices.Clone(s.band[1])
		slices.Reverse(back)
		c.shade(slices.Concat(s.band[0], back), style.Color)
		if len(p.steps.stretches) == 0 || p.steps.iterations > 0 {
			c.line(s.line, style)
			legend = append(legend, key{name: s.name, line: style})
		}
		c.dots(s.dots, style.Color)
	}
	if k := slices.IndexFunc(p.series, func(s series) bool { return len(s.dots) > 0 }); k >= 0 {
		legend = append(legend, key{name: p.series[k].dotName, dot: lineStyles[p.series[len(p.series)-1].rule].Color})
	}
	for _, s := range p.series {
		if s.lastChange > 0 {
			style := draw.LineStyle{Color: lineStyles[s.rule].Color, Width: 0.8, Dashes: []vg.Length{1, 2}}
			c.line(c.upright(s.lastChange), style)
			legend = append(legend, key{name: "last active-set change", line: style})
		}
	}
	legend = append(legend, p.drawInteriorSteps(c)...)
	drawLegend(canvas, vg.Point{X: canvas.Max.X - legendWidth, Y: c.Max.Y}, legend)
}

// drawInteriorSteps draws over the stretches of the one series that are not PDHG's.
func (p panel) drawInteriorSteps(c chart) (legend []key) {
	for k := range p.steps.stretches {
		steps := p.steps.within(k, p.series[0].line)
		legend = []key{{"interior-point step", interiorStyle, interiorStyle.Color}}
		if p.steps.iterations > 0 {
			from, to := p.steps.span(k)
			c.shade(append(c.upright(from), point{to, c.y.to}, point{to, c.y.from}), interiorStyle.Color)
			c.line(c.upright(from), handOverStyle)
			legend = append(legend, key{name: "hand-over", line: handOverStyle})
		}
		c.line(steps, interiorStyle)
		c.dots(steps, interiorStyle.Color)
	}
	return legend
}

// axes hold every series.
func (p panel) axes() (x, y axis) {
	least, most := point{math.Inf(1), math.Inf(1)}, point{}
	for _, s := range p.series {
		for _, at := range slices.Concat(s.line, s.dots, s.band[0], s.band[1]) {
			least, most = point{min(least.x, at.x), min(least.y, at.y)}, point{max(most.x, at.x), max(most.y, at.y)}
		}
		most.x = max(most.x, s.lastChange)
	}
	y = decadeAxis(p.yLabel, least.y, most.y)
	if p.logX {
		return decadeAxis(p.xLabel, least.x, most.x), y
	}
	end := max(1, most.x)
	for k := range p.steps.stretches {
		_, to := p.steps.span(k)
		end = max(end, to)
	}
	return axis{label: p.xLabel, to: end, ticks: p.steps.ticks(end)}, y
}

func drawLegend(canvas draw.Canvas, at vg.Point, legend []key) {
	const sampleWidth, spacing = 20, 13
	for _, k := range legend {
		if k.line.Width > 0 {
			canvas.StrokeLine2(k.line, at.X, at.Y, at.X+sampleWidth, at.Y)
		}
		if k.dot != nil {
			canvas.DrawGlyphNoClip(dot(k.dot), at.Add(vg.Point{X: sampleWidth / 2}))
		}
		canvas.FillText(textStyle(smallSize, ink, draw.XLeft, draw.YCenter), at.Add(vg.Point{X: sampleWidth + 3, Y: 1}), k.name)
		at.Y -= spacing
	}
}

func (c chart) upright(x float64) points { return points{{x, c.y.from}, {x, c.y.to}} }

func (c chart) line(through points, style draw.LineStyle) { c.StrokeLines(style, c.place(through)) }

func dot(colour color.Color) draw.GlyphStyle {
	return draw.GlyphStyle{Color: colour, Radius: 2, Shape: draw.CircleGlyph{}}
}

func (c chart) dots(at points, colour color.Color) {
	for _, centre := range c.place(at) {
		c.DrawGlyphNoClip(dot(colour), centre)
	}
}

func (c chart) shade(outline points, colour color.Color) {
	faint := color.NRGBAModel.Convert(colour).(color.NRGBA)
	faint.A = 0x24
	c.FillPolygon(faint, c.place(outline))
}
