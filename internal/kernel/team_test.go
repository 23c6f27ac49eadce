package kernel

import (
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/restartsolve/restartsolve/internal/fixture"
)

func TestEveryTeamSizeGivesTheSameBits(t *testing.T) {
	p := fixture.Plant(7, 9000, 20000, 8).Problem
	run := func(size int) (w *workspace, sums []float64) {
		w, team := newWorkspace(p), NewWorkers(size)
		defer team.Close()
		for round := range 12 {
			if round%4 == 3 {
				time.Sleep(5 * idleLimit) // the helpers fall asleep, and must be woken
			}
			sums = append(sums, w.runAll(team)...)
		}
		return w, sums
	}
	want, wantSums := run(1)
	for _, size := range []int{2, 3, 7, 40} { // more than there are cores, and then than there are blocks
		if got, sums := run(size); !reflect.DeepEqual(got.buffers, want.buffers) || !slices.Equal(sums, wantSums) {
			t.Errorf("%d threads differ from one", size)
		}
	}
}

// rendezvous has the first block wait for the last, which only another thread can run meanwhile.
type rendezvous struct {
	last int
	met  chan struct{}
}

func (r rendezvous) Run(b *Block) Sums {
	switch {
	case b.From == 0:
		<-r.met
	case b.To == r.last:
		close(r.met)
	}
	return Sums{float64(b.To - b.From)}
}

func TestSleepingHelpersTakePart(t *testing.T) {
	side, team := layoutOf(fixture.Plant(7, 9000, 20000, 8).Problem).Columns, NewWorkers(2)
	defer team.Close()
	team.wakeHelpers(2) // starts the helper
	for !team.members[1].asleep.Load() {
		time.Sleep(idleLimit)
	}
	if got := team.Sum(side, rendezvous{side.Len(), make(chan struct{})})[0]; got != float64(side.Len()) {
		t.Errorf("the blocks covered %v of %d positions", got, side.Len())
	}
}

func TestTeamSize(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	small, large := layoutOf(fixture.Plant(1, 500, 1000, 8).Problem), layoutOf(fixture.Plant(1, 30000, 60000, 8).Problem)
	for _, c := range []struct {
		layout        *Layout
		threads, want int
	}{{small, 0, 1}, {small, 3, 1}, {large, 0, 3}, {large, 2, 2}, {large, 64, 3}} {
		team := NewTeam(c.layout, c.threads)
		if team.tuner.most != c.want {
			t.Errorf("%d columns, --threads %d: got %d, want %d", c.layout.Columns.Len(), c.threads, team.tuner.most, c.want)
		}
		team.Close()
	}
}

// The tuner is told made-up times, so this test has no clock in it.
func TestTunerFindsTheFastestCount(t *testing.T) {
	p := newTuner(8)
	for _, phase := range []struct {
		name   string
		micros map[int]time.Duration // of a pass, by threads
		want   int
	}{
		{"idle cores", map[int]time.Duration{1: 800, 2: 400, 4: 210, 8: 120}, 8},
		{"busy cores", map[int]time.Duration{1: 800, 2: 3000, 4: 4000, 8: 5000}, 1},
		{"four free cores", map[int]time.Duration{1: 800, 2: 400, 4: 210, 8: 2000}, 4},
		{"no speed-up from more", map[int]time.Duration{1: 800, 2: 400, 4: 395, 8: 395}, 2},
	} {
		const total = 20 * time.Second
		spent := map[int]time.Duration{}
		for elapsed := time.Duration(0); elapsed < total; {
			took := phase.micros[p.threads()] * time.Microsecond
			spent[p.threads()] += took
			elapsed += took
			p.record(1000, took)
		}
		if spent[phase.want] < total*9/10 {
			t.Errorf("%s: time by thread count is %v, want most on %d", phase.name, spent, phase.want)
		}
	}
}
