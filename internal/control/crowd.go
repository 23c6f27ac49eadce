package control

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// Crowd is independent runs. Each gets a core of its own, which needs no traffic between cores.
type Crowd struct {
	Tasks   int
	Threads int // at most, in all; 0 is automatic

	// Progress, if set, is called after each task, one call at a time.
	Progress func(done, total int)
}

// Run gives each task its number and its share of the threads. It returns why some did not finish, or "".
func (c Crowd) Run(ctx context.Context, task func(k, threads int) error) lp.Status {
	threads := kernel.UsableThreads(c.Threads)
	var (
		group errgroup.Group
		mutex sync.Mutex
		done  int
	)
	group.SetLimit(threads)
	for k := range c.Tasks {
		group.Go(func() error {
			err := ctx.Err()
			if err == nil {
				err = task(k, max(1, threads/c.Tasks))
			}
			mutex.Lock()
			defer mutex.Unlock()
			if done++; err == nil && c.Progress != nil {
				c.Progress(done, c.Tasks)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return StatusOf(err)
	}
	return ""
}
