package kernel

import "time"

const (
	// A window is longer than a time slice, so that it sees a helper lose its core.
	timingWindow = 10 * time.Millisecond

	firstStay, longestStay = 2, 64 // in windows

	// More threads must be this much faster to be worth their cores.
	worthwhileSpeedup = 1.05
)

// tuner is the thread tuner. It chooses how many of a team's threads to use, by timing the passes.
// No formula can predict that: the cores may be busy, throttled by a container, or so far
// apart that moving a vector between them costs more than sharing the work saves.
//
// It stays with the best count for some windows, and then gives one window to half
// or twice that count. Stays lengthen while such trials lose, and end early if
// the best count becomes slower than the last trial. Results never depend on the choice.
type tuner struct {
	most, best int
	trial      int  // the count on trial, or 0
	upward     bool // the direction of the last trial

	bestCost, trialCost float64 // time for each unit of work
	stay, windowsLeft   int

	work    int // in this window
	elapsed time.Duration
}

func newTuner(most int) tuner {
	return tuner{most: most, best: most, stay: firstStay, windowsLeft: firstStay}
}

func (t *tuner) threads() int {
	if t.trial > 0 {
		return t.trial
	}
	return t.best
}

// record counts a pass that ran on t.threads().
func (t *tuner) record(work int, elapsed time.Duration) {
	t.work += work
	t.elapsed += elapsed
	if t.elapsed < timingWindow {
		return
	}
	cost := float64(t.elapsed) / float64(t.work)
	t.work, t.elapsed = 0, 0
	if t.trial > 0 {
		t.endTrial(cost)
		return
	}
	if t.bestCost == 0 {
		t.bestCost = cost
	}
	t.bestCost += (cost - t.bestCost) / 2
	t.windowsLeft--
	if fellBehind := t.trialCost > 0 && t.bestCost > worthwhileSpeedup*t.trialCost; fellBehind || t.windowsLeft == 0 {
		t.startTrial()
	}
}

func (t *tuner) startTrial() {
	t.upward = t.best == 1 || t.best < t.most && !t.upward
	t.trial = t.best / 2
	if t.upward {
		t.trial = min(2*t.best, t.most)
	}
}

func (t *tuner) endTrial(cost float64) {
	won := cost < worthwhileSpeedup*t.bestCost
	if t.upward {
		won = worthwhileSpeedup*cost < t.bestCost
	}
	if won {
		t.best, t.bestCost, t.trialCost, t.stay = t.trial, cost, t.bestCost, firstStay
	} else {
		t.trialCost, t.stay = cost, min(2*t.stay, longestStay)
	}
	t.trial, t.windowsLeft = 0, t.stay
}
