package main

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/restartsolve/restartsolve/internal/format/output"
)

// profiled are the columns whose times can be exact on every model. A curve of runs that were cut off would mislead.
var profiled = []struct {
	column, label string
	style         draw.LineStyle
}{
	{ours, "restartsolve", draw.LineStyle{Color: color.NRGBA{0x00, 0x72, 0xb2, 0xff}, Width: 2}},
	{peer, "HiGHS, its best method on each model", draw.LineStyle{Color: color.NRGBA{0xd5, 0x5e, 0x00, 0xff}, Width: 1.6, Dashes: []vg.Length{6, 2}}},
	{bestInterior, "HiGHS, its better interior-point method", draw.LineStyle{Color: color.Gray{0x70}, Width: 1, Dashes: []vg.Length{2, 2}}},
}

// slowdowns are a column's times over the fastest time, on the models that it gets right, in rising order.
func (all results) slowdowns(column string) (ratios []float64) {
	for _, r := range all {
		if t := r.of(column); t.verdict == right {
			ratios = append(ratios, t.seconds/min(r.of(ours).seconds, r.of(peer).seconds, t.seconds))
		}
	}
	slices.Sort(ratios)
	return ratios
}

// staircase is Dolan and Moré's performance profile: the percentage of the models with a slowdown of at most x.
func staircase(slowdowns []float64, models int, end float64) plotter.XYs {
	steps := plotter.XYs{{X: 1}}
	for k, x := range slowdowns {
		if x > steps[len(steps)-1].X {
			steps = append(steps, plotter.XY{X: x})
		}
		steps[len(steps)-1].Y = 100 * float64(k+1) / float64(models)
	}
	return append(steps, plotter.XY{X: end, Y: steps[len(steps)-1].Y})
}

// drawProfile writes PNG or SVG, by the path's extension.
func (all results) drawProfile(path string) error {
	if !all.has(peer) || len(all.readBy(peer)) == 0 {
		return errors.New("a profile needs timings of HiGHS")
	}
	all = all.readBy(peer)
	end := 2.0
	for _, p := range profiled {
		if all.has(p.column) {
			for _, x := range all.slowdowns(p.column) {
				end = max(end, math.Exp2(math.Ceil(math.Log2(1.1*x))))
			}
		}
	}
	chart := newProfileChart(len(all), end)
	for _, p := range profiled {
		if all.has(p.column) && all.count(p.column, cut) == 0 {
			line := &plotter.Line{XYs: staircase(all.slowdowns(p.column), len(all), end), StepStyle: plotter.PostStep, LineStyle: p.style}
			chart.Add(line)
			chart.Legend.Add(fmt.Sprintf("%s: %d right", p.label, all.count(p.column, right)), line)
		}
	}
	return writeChart(chart, path)
}

func writeChart(chart *plot.Plot, path string) error {
	const width, height, margin = 20 * vg.Centimeter, 12 * vg.Centimeter, 4 * vg.Millimeter
	var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
	if strings.EqualFold(filepath.Ext(path), ".png") {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(144))}
	}
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	chart.Draw(draw.Crop(whole, margin, -margin, margin, -margin))
	return output.Write(path, func(out io.Writer) error {
		_, err := canvas.WriteTo(out)
		return err
	})
}

func newProfileChart(models int, end float64) *plot.Plot {
	sans := font.Font{Typeface: "Liberation", Variant: "Sans", Size: 11}
	chart := plot.New()
	chart.Title.Text = fmt.Sprintf("Performance profile on %d models, as whole processes", models)
	chart.X.Label.Text, chart.Y.Label.Text = "time, as a multiple of the fastest solver's on the model", "models right within that time"
	chart.Title.TextStyle.Font, chart.Legend.TextStyle.Font, chart.Legend.Padding, chart.Legend.YOffs = sans, sans, 3, 6
	chart.Title.Padding = 8
	for _, axis := range []*plot.Axis{&chart.X, &chart.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans, sans
	}
	var doublings, percentages plot.ConstantTicks
	for x := 1.0; x <= end; x *= 2 {
		doublings = append(doublings, plot.Tick{Value: x, Label: fmt.Sprint(x)})
	}
	for y := 0.0; y <= 100; y += 20 {
		percentages = append(percentages, plot.Tick{Value: y, Label: fmt.Sprint(y, "%")})
	}
	chart.X.Min, chart.X.Max, chart.X.Scale, chart.X.Tick.Marker = 1, end, plot.LogScale{}, doublings
	chart.Y.Min, chart.Y.Max, chart.Y.Tick.Marker = 0, 102, percentages
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{0xdd}, color.Gray{0xdd}
	chart.Add(grid)
	return chart
}
