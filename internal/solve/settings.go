package solve

import (
	"slices"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

// Ratio says where the ratio of the primal to the dual step comes from.
type Ratio struct {
	Mode  RatioMode
	Value float64 // for FixedRatio
}

// RatioMode is a source of the ratio.
type RatioMode string

// The modes.
const (
	AutoRatio  RatioMode = "auto"  // adapted at each restart
	SweptRatio RatioMode = "sweep" // the best of the paper's sweep
	FixedRatio RatioMode = "fixed"
)

// Technique is a way to save work that can be turned off.
type Technique string

// The first two are the stages of presolve. The others need the default method, restart rule, ratio and scaling.
const (
	Folding    Technique = "folding"
	Reductions Technique = "reductions"
	WorkingSet Technique = "working-set"
	Finish     Technique = "finish"
)

// VertexMode says when crossover takes an optimum to a vertex.
type VertexMode string

// The modes.
const (
	VertexAuto VertexMode = "auto" // where that is cheap
	VertexOn   VertexMode = "on"
	VertexOff  VertexMode = "off"
)

// Interior is the Method that runs the interior-point method alone. Its steps are then the iterations.
const Interior pdhg.Name = "interior"

// Settings steer a solve. Under Paper, Tolerance bounds the paper's absolute residual too.
type Settings struct {
	control.Settings
	Method  pdhg.Name
	Ratio   Ratio
	Scaling bool

	Presolve bool
	Without  []Technique
	Vertex   VertexMode

	// CountActiveSet fills in the ActiveSet of samples, at the cost of some ten iterations each.
	CountActiveSet bool

	// Start, if set, is where the method begins. It need not be within any bounds.
	Start *lp.Solution

	// StartBasis, if set, is where the simplex method begins, before any other. It may be singular, or have too many or too few basic.
	StartBasis *lp.Basis

	// Checkpoints, if set, save the solve. One to resume from outranks Start.
	Checkpoints *Checkpoints

	// Record, if set, gets every sample as it is taken.
	Record func(Sample)

	// SweepProgress, if set, is the Progress of the sweep for a SweptRatio.
	SweepProgress func(done, total int)

	// CrossoverProgress, if set, counts the pushes of crossover.
	CrossoverProgress func(done, total int)
}

// Uses reports whether a technique is on.
func (s *Settings) Uses(technique Technique) bool {
	switch {
	case slices.Contains(s.Without, technique):
		return false
	case technique == Folding, technique == Reductions:
		return s.Presolve
	}
	return s.Method == pdhg.Halpern && s.Restart.Kind == restart.Adaptive && s.Ratio.Mode == AutoRatio && s.Scaling
}

// Residual is the figure that Tolerance bounds. The absolute residual is never below the relative ones.
func (s Settings) Residual(errors residual.Errors) float64 {
	if s.Paper {
		return errors.Absolute()
	}
	return errors.Relative()
}

// DefaultSettings are the fastest known.
func DefaultSettings() Settings {
	return Settings{Settings: control.Default(), Method: pdhg.Halpern, Ratio: Ratio{Mode: AutoRatio}, Scaling: true, Presolve: true, Vertex: VertexAuto}
}

// OnRanks returns the settings without what needs the whole model. The method must not be Interior.
func (s Settings) OnRanks() Settings {
	s.Presolve, s.Without, s.Vertex, s.StartBasis = false, append(slices.Clip(s.Without), Finish), VertexOff, nil
	return s
}

// AsInPaper returns the settings of the paper's experiments. It keeps the tolerance
// and the limits, a fixed ratio, extragradient, and a fixed period or no restarts.
func (s Settings) AsInPaper() Settings {
	s.Settings, s.Method, s.Scaling, s.Presolve = s.Settings.AsInPaper(), s.Method.AsInPaper(), false, false
	if s.Vertex = VertexOff; s.Ratio.Mode == AutoRatio {
		s.Ratio.Mode = SweptRatio
	}
	return s
}
