package ldl

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/restartsolve/restartsolve/internal/kernel/dense"
)

const (
	// A wait of this many spins is normal, and not worth a look at the clock or the scheduler.
	patientSpins = 256
	// A helper that has been idle this long sleeps, and leaves its core to others.
	idleLimit = 200 * time.Microsecond
)

// job runs one of its numbered parts on one of the numbered threads.
type job func(f *Factor, thread, part int)

// team runs the parts of a job on the caller, who is thread 0, and on helpers. Parts are claimed in
// ascending order, so a part may wait for an earlier one, and a sleeping helper holds up nothing.
type team struct {
	factor  *Factor
	job     job // a thread may read it only after claiming a part
	helpers []helper
	running sync.WaitGroup
	closed  atomic.Bool

	_       [64]byte
	parts   atomic.Uint64 // their number in the high half, and the next one in the low
	pending atomic.Int32
	_       [64]byte
}

type helper struct {
	asleep atomic.Bool
	wake   chan struct{}
}

func (t *team) start(f *Factor, threads int) {
	t.factor, t.helpers = f, make([]helper, threads-1)
	for k := range t.helpers {
		t.helpers[k].wake = make(chan struct{}, 1)
		t.running.Go(func() { t.help(k) })
	}
}

func (t *team) close() {
	t.closed.Store(true)
	t.wake()
	t.running.Wait()
}

// run returns when every part is done.
func (t *team) run(parts int, j job) {
	if len(t.helpers) == 0 || parts <= 1 {
		for part := range parts {
			j(t.factor, 0, part)
		}
		return
	}
	t.job = j
	t.pending.Store(int32(parts))
	t.parts.Store(uint64(parts) << 32)
	t.wake()
	t.work(0)
	for spins := 1; t.pending.Load() != 0; spins++ {
		spin(spins)
	}
}

func spin(spins int) {
	if dense.Pause(); spins%patientSpins == 0 {
		// The thread that is awaited may be waiting for this very core, in Go's scheduler or in the system's.
		runtime.Gosched()
		dense.Yield()
	}
}

func unclaimed(parts uint64) bool { return uint32(parts) < uint32(parts>>32) }

func (t *team) work(thread int) {
	var done int32
	for parts := t.parts.Load(); unclaimed(parts); parts = t.parts.Load() {
		if t.parts.CompareAndSwap(parts, parts+1) {
			t.job(t.factor, thread, int(uint32(parts)))
			done++
		}
	}
	t.pending.Add(-done)
}

func (t *team) wake() {
	for k := range t.helpers {
		if h := &t.helpers[k]; h.asleep.Load() && h.asleep.CompareAndSwap(true, false) {
			h.wake <- struct{}{}
		}
	}
}

func (t *team) help(k int) {
	h := &t.helpers[k]
	for !t.closed.Load() {
		if t.spinForWork() {
			t.work(k + 1)
			continue
		}
		// Whoever clears the flag owns the wake-up, so none is lost and none is left over.
		h.asleep.Store(true)
		if needed := unclaimed(t.parts.Load()) || t.closed.Load(); !needed || !h.asleep.CompareAndSwap(true, false) {
			<-h.wake
		}
	}
}

func (t *team) spinForWork() bool {
	for began := time.Now(); time.Since(began) < idleLimit && !t.closed.Load(); {
		for range patientSpins {
			if unclaimed(t.parts.Load()) {
				return true
			}
			dense.Pause()
		}
		dense.Yield()
	}
	return false
}
