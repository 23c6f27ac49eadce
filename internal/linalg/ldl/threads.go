package ldl

import (
	"runtime"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/kernel/dense"
)

// A wait of this many spins is normal, and not worth a look at the scheduler.
const patientSpins = 256

// team runs a factor's jobs on the caller's workers, so that the two never compete for cores.
type team struct {
	workers kernel.Workers
	factor  *Factor
	job     func(f *Factor, thread, part int)
}

// run returns when every part is done.
func (t *team) run(parts int, job func(f *Factor, thread, part int)) {
	t.job = job
	t.workers.Spread(len(t.factor.workers), parts, t)
}

// Do implements kernel.Job.
func (t *team) Do(thread, part int) { t.job(t.factor, thread, part) }

func spin(spins int) {
	if dense.Pause(); spins%patientSpins == 0 {
		// The thread that is awaited may be waiting for this very core, in Go's scheduler or in the system's.
		runtime.Gosched()
		dense.Yield()
	}
}
