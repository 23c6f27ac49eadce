package survey_test

import (
	"reflect"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/report/survey"
)

func TestSurveyOfAWorkedModel(t *testing.T) {
	p := fixture.Parse(t, `Maximize
 2 x - 30 y + 0 z
Subject To
 a: 0.5 x + y >= 4
 b: x - 800 z = 0
 c: 1 <= y + z <= 60
Bounds
 x <= 7
 y = 3
 z free
Generals
 x
End`)
	got := *survey.Of(t.Context(), p)
	if len(got.Presolved) != 1 || got.Presolved[0].Columns == 0 {
		t.Errorf("presolve should remove the fixed column, and removes %+v", got.Presolved)
	}
	want := survey.Survey{
		Sense: lp.Maximize, Integers: 1, Presolved: got.Presolved,
		Rows: survey.Kinds{Lower: 1, Equal: 1, Both: 1}, Columns: survey.Kinds{Both: 1, Equal: 1, Free: 1},
		Matrix: survey.Range{Least: 0.5, Most: 800}, Cost: survey.Range{Least: 2, Most: 30},
		RightSides: survey.Range{Least: 1, Most: 60}, Bounds: survey.Range{Least: 3, Most: 7},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	p.ColumnLower[0] = 8
	if removed := survey.Of(t.Context(), p).Presolved; removed != nil {
		t.Errorf("a model with crossed bounds was presolved: %+v", removed)
	}
}
