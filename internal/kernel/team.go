package kernel

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
)

const (
	// A thread needs this much work a pass to repay the traffic between cores.
	minThreadWork = 32768

	// A wait of this many spins is normal, and not worth a look at the clock or the scheduler.
	patientSpins = 2048

	// A helper that has been idle this long sleeps, and leaves its core to others.
	idleLimit = 200 * time.Microsecond
)

// Team is the Executor. It runs passes on a fixed set of threads: the caller, who leads, and helpers.
//
// Each member owns a shard, an equal run of a side's blocks, which keeps their data
// in its cache. One that finishes early takes blocks from the end of another's, so a
// helper that is asleep or has lost its core holds up nothing it has not begun.
type Team struct {
	members []member
	helpers sync.WaitGroup
	closed  atomic.Bool
	started int // members, the leader included
	tuner   tuner
	born    time.Time

	product      Product // these two are kept so that Multiply allocates nothing
	denseProduct denseProduct

	// On several ranks, the leader exchanges halos and sums with those of the others.
	group   *ranks.Group
	partial Product

	// The current job. A member may read it only after claiming a block.
	side    *Side
	pass    Pass
	summing bool
	sums    []Sums // by block
	job     Job    // in place of a pass, during Spread
	parts   int32

	_        [cacheLine]byte
	nextPart atomic.Int32

	_       [cacheLine]byte
	pending atomic.Int32 // blocks not yet reported done
	_       [cacheLine]byte
}

type member struct {
	shard  shard
	asleep atomic.Bool
	wake   chan struct{}
	_      [2 * cacheLine]byte
}

// NewTeam returns a team of at most the given number of threads, or of as many as the process may use if that is 0.
// Its passes take only as many as the matrix repays, and a helper starts when it is first needed.
func NewTeam(layout *Layout, threads int) *Team {
	t := NewWorkers(min(UsableThreads(threads), maxBlocks))
	t.group = layout.group
	t.tuner = newTuner(max(1, min(len(t.members), (layout.Rows.work+layout.Columns.work)/(2*minThreadWork))))
	return t
}

// UsableThreads caps a number of threads, where 0 is automatic, by the CPUs
// that the process may use. The runtime knows of affinity and container limits.
func UsableThreads(threads int) int {
	if threads == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(threads, runtime.GOMAXPROCS(0))
}

// NewWorkers returns a team of exactly so many threads, whatever the CPUs.
func NewWorkers(size int) *Team {
	return &Team{members: make([]member, size), tuner: newTuner(size), born: time.Now(), started: 1}
}

// Close ends the helpers.
func (t *Team) Close() {
	t.closed.Store(true)
	t.wakeHelpers(t.started)
	t.helpers.Wait()
}

// Threads implements Workers.
func (t *Team) Threads() int { return len(t.members) }

// Spread implements Workers. Each thread number is a block, whose work is to take parts until none is left.
func (t *Team) Spread(threads, parts int, job Job) {
	t.job, t.parts = job, int32(parts)
	t.nextPart.Store(0)
	size := max(1, min(threads, parts, len(t.members)))
	t.share(size, size)
	t.job = nil
}

// Reduce implements Executor.
func (t *Team) Reduce(how Reduction, local float64) float64 {
	return t.group.Reduce([...]ranks.Reduction{Add: ranks.Add, Hypot: ranks.Hypot, Max: ranks.Max}[how], local)
}

// Run implements Executor.
func (t *Team) Run(side *Side, pass Pass) { t.run(side, pass, false) }

// Sum implements Executor.
func (t *Team) Sum(side *Side, pass Pass) Sums {
	total := t.run(side, pass, true)
	t.group.ReduceEach(ranks.Add, total[:])
	return total
}

func (t *Team) run(side *Side, pass Pass, summing bool) Sums {
	if side.halo != nil {
		if pass, multiplies := pass.(Multiplying); multiplies {
			return t.exchange(side.halo, pass, summing)
		}
	}
	return t.lead(side, pass, summing)
}

// lead runs a pass on the threads of this process.
func (t *Team) lead(side *Side, pass Pass, summing bool) (total Sums) {
	t.side, t.pass, t.summing = side, pass, summing
	if len(t.sums) < len(side.blocks) {
		t.sums = make([]Sums, len(side.blocks))
	}
	if t.tuner.most == 1 || side.work < minThreadWork {
		t.share(len(side.blocks), 1)
	} else {
		began := time.Since(t.born) // cheaper than time.Now
		t.share(len(side.blocks), t.tuner.threads())
		t.tuner.record(side.work, time.Since(t.born)-began)
	}
	for b := 0; summing && b < len(side.blocks); b++ {
		total.add(t.sums[b])
	}
	return total
}

// share runs the current job on the first size members.
func (t *Team) share(blocks, size int) {
	if size == 1 {
		for b := range blocks {
			t.runBlock(0, b)
		}
		return
	}
	t.pending.Store(int32(blocks))
	for id := size - 1; id >= 0; id-- {
		t.members[id].shard.assign(blocks*id/size, blocks*(id+1)/size)
	}
	t.wakeHelpers(size)
	t.work(0)
	t.awaitHelpers()
}

func (t *Team) runBlock(id, b int) {
	if t.job != nil {
		for part := t.nextPart.Add(1); part <= t.parts; part = t.nextPart.Add(1) {
			t.job.Do(b, int(part-1))
		}
		return
	}
	sums := t.pass.Run(&t.side.blocks[b])
	if t.summing {
		t.sums[b] = sums
	}
	if id == 0 && t.group != nil {
		t.group.Progress()
	}
}

// work runs a member's own shard, and then whatever is left of the others.
func (t *Team) work(id int) {
	var done int32
	for k := range t.members {
		from := &t.members[(id+k)%len(t.members)].shard
		for b, ok := from.claim(k == 0); ok; b, ok = from.claim(k == 0) {
			t.runBlock(id, b)
			done++
		}
	}
	t.pending.Add(-done)
}

func (t *Team) awaitHelpers() {
	for spins := 1; t.pending.Load() != 0; spins++ {
		pause()
		if spins%patientSpins == 0 {
			runtime.Gosched() // the helper may be waiting for this very thread
		}
	}
}

func (t *Team) wakeHelpers(size int) {
	for ; t.started < size; t.started++ {
		id := t.started
		t.members[id].wake = make(chan struct{}, 1)
		t.helpers.Go(func() { t.help(id) })
	}
	for id := 1; id < size; id++ {
		if m := &t.members[id]; m.asleep.Load() && m.asleep.CompareAndSwap(true, false) {
			m.wake <- struct{}{}
		}
	}
}

func (t *Team) help(id int) {
	m := &t.members[id]
	for !t.closed.Load() {
		if m.spinForWork() {
			t.work(id)
			continue
		}
		// Whoever clears the flag owns the wake-up, so none is lost and none is left over.
		m.asleep.Store(true)
		needed := !m.shard.empty() || t.closed.Load()
		if !needed || !m.asleep.CompareAndSwap(true, false) {
			<-m.wake
		}
	}
}

func (m *member) spinForWork() bool {
	for began := time.Now(); time.Since(began) < idleLimit; {
		for range patientSpins {
			if !m.shard.empty() {
				return true
			}
			pause()
		}
	}
	return false
}

// shard is a range of unclaimed blocks, its two ends packed into one word.
type shard struct{ ends atomic.Uint32 }

func (s *shard) assign(from, to int) { s.ends.Store(uint32(from<<16 | to)) }

func (s *shard) empty() bool {
	ends := s.ends.Load()
	return ends>>16 == ends&0xffff
}

// claim takes the first block for the owner, and the last for anyone else.
func (s *shard) claim(owner bool) (block int, ok bool) {
	for {
		ends := s.ends.Load()
		from, to := int(ends>>16), int(ends&0xffff)
		switch {
		case from == to:
			return 0, false
		case owner && s.ends.CompareAndSwap(ends, ends+1<<16):
			return from, true
		case !owner && s.ends.CompareAndSwap(ends, ends-1):
			return to - 1, true
		}
	}
}
