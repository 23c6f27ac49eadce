package kernel_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"github.com/restartsolve/restartsolve/internal/kernel"
)

func TestPoolRunsEachTaskOnceWithItsShareOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for tasks, share := range map[int]int{1: 4, 2: 2, 9: 1} {
		got, reported := make([]int, tasks), 0
		pool := kernel.Pool{Tasks: tasks, Progress: func(done, total int) {
			if reported++; done != reported || total != tasks {
				t.Errorf("report %d of %d says %d of %d", reported, tasks, done, total)
			}
		}}
		err := pool.Run(t.Context(), func(k, threads int) error {
			got[k] += threads
			return nil
		})
		if err != nil || reported != tasks || !slices.Equal(got, slices.Repeat([]int{share}, tasks)) {
			t.Errorf("%d tasks: threads %v, %d reports, error %v", tasks, got, reported, err)
		}
	}
}

func TestPoolReturnsTheFirstErrorAndStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	failure, ran := errors.New("the task failed"), 0
	err := kernel.Pool{Tasks: 9, Threads: 1}.Run(ctx, func(k, _ int) error {
		if ran++; k < 2 {
			return nil
		}
		cancel()
		return failure
	})
	if !errors.Is(err, failure) || ran != 3 {
		t.Errorf("%d tasks ran, with the error %v", ran, err)
	}
}
