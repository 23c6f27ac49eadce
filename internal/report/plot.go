package report

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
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

// draw puts the legend beside the curves, where it can hide none of them.
func (p panel) draw(canvas draw.Canvas) {
	chart, legend := p.newChart(), plot.NewLegend()
	legend.Top, legend.Left, legend.Padding, legend.TextStyle.Font = true, true, 3, sans(9)
	for _, s := range p.series {
		style := lineStyles[s.rule]
		if len(s.band[0]) > 0 {
			chart.Add(band(s.band, style.Color))
		}
		line := &plotter.Line{XYs: s.line, LineStyle: style}
		chart.Add(line)
		legend.Add(s.name, line)
		if len(s.dots) > 0 {
			chart.Add(dots(s.dots, style.Color))
		}
	}
	chart.Y.Min, chart.Y.Max = decades(chart.Y.Min, chart.Y.Max)
	if p.logX {
		chart.X.Min, chart.X.Max = decades(chart.X.Min, chart.X.Max)
	} else {
		chart.X.Min, chart.X.Max = 0, max(1, chart.X.Max)
	}
	if k := slices.IndexFunc(p.series, func(s series) bool { return len(s.dots) > 0 }); k >= 0 {
		legend.Add(p.series[k].dotName, dots(nil, lineStyles[p.series[len(p.series)-1].rule].Color))
	}
	for _, s := range p.series {
		if at := float64(s.lastChange); at > 0 {
			style := draw.LineStyle{Color: lineStyles[s.rule].Color, Width: 0.8, Dashes: []vg.Length{1, 2}}
			line := &plotter.Line{XYs: points{{X: at, Y: chart.Y.Min}, {X: at, Y: chart.Y.Max}}, LineStyle: style}
			chart.Add(line)
			legend.Add("last active-set change", line)
		}
	}
	chart.Draw(draw.Crop(canvas, 0, -legendWidth-margin, 0, 0))
	legend.Draw(draw.Crop(canvas, canvas.Size().X-legendWidth, 0, 0, -6*vg.Millimeter))
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func (p panel) newChart() *plot.Plot {
	chart := plot.New()
	chart.Title.Text, chart.X.Label.Text, chart.Y.Label.Text = p.title, p.xLabel, p.yLabel
	chart.Title.TextStyle.Font, chart.Title.Padding = sans(10), 4
	for _, axis := range []*plot.Axis{&chart.X, &chart.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(9)
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decadeTicks)
	}
	if !p.logX {
		chart.X.Scale, chart.X.Tick.Marker = plot.LinearScale{}, plot.TickerFunc(countTicks)
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{0xdd}, nil
	chart.Add(grid)
	return chart
}

func dots(at points, colour color.Color) *plotter.Scatter {
	return &plotter.Scatter{XYs: at, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: 2, Shape: draw.CircleGlyph{}}}
}

func band(edges [2]points, colour color.Color) *plotter.Polygon {
	back := slices.Clone(edges[1])
	slices.Reverse(back)
	faint := color.NRGBAModel.Convert(colour).(color.NRGBA)
	faint.A = 0x30
	return &plotter.Polygon{XYs: []points{slices.Concat(edges[0], back)}, Color: faint}
}

// decades widens a range, which may be empty, to whole powers of ten.
func decades(least, most float64) (from, to float64) {
	if least > most {
		return 1, 10
	}
	low := max(-307, int(math.Floor(math.Log10(least))))
	return math.Pow10(low), math.Pow10(min(308, max(low+1, int(math.Ceil(math.Log10(most))))))
}

func decadeTicks(from, to float64) (ticks []plot.Tick) {
	low, high := int(math.Round(math.Log10(from))), int(math.Round(math.Log10(to)))
	for power, stride := low, 1+(high-low)/12; power <= high; power++ {
		tick := plot.Tick{Value: math.Pow10(power)}
		if power%stride == 0 {
			tick.Label = "1e" + strconv.Itoa(power)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// countTicks steps by 1, 2 or 5 times a power of ten.
func countTicks(_, to float64) (ticks []plot.Tick) {
	step := 1
	for k := 0; to/float64(step) > 7; k++ {
		step = step * [...]int{4, 5, 4}[k%3] / 2
	}
	for at := 0; float64(at) <= to; at += step {
		ticks = append(ticks, plot.Tick{Value: float64(at), Label: count(at)})
	}
	return ticks
}
