package kernel

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Pool is a worker pool for independent runs. Each gets a core of its own, which needs no traffic between cores.
type Pool struct {
	Tasks   int
	Threads int // at most, in all; 0 is automatic

	// Progress, if set, is called after each task, one call at a time.
	Progress func(done, total int)
}

// Run gives each task its number and its share of the threads. It returns the first error, or that of ctx.
func (p Pool) Run(ctx context.Context, task func(k, threads int) error) error {
	threads := UsableThreads(p.Threads)
	var (
		group errgroup.Group
		mutex sync.Mutex
		done  int
	)
	group.SetLimit(threads)
	for k := range p.Tasks {
		group.Go(func() error {
			err := ctx.Err()
			if err == nil {
				err = task(k, max(1, threads/p.Tasks))
			}
			mutex.Lock()
			defer mutex.Unlock()
			if done++; err == nil && p.Progress != nil {
				p.Progress(done, p.Tasks)
			}
			return err
		})
	}
	return group.Wait()
}
