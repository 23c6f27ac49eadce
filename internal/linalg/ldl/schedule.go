package ldl

import (
	"cmp"
	"slices"
)

const (
	// A supernode costs a solve about as much as this many entries.
	supernodeWeight = 16
	// A factor that is lighter than this is done before a thread would wake.
	minParallelWeight = 40_000
	// No subtree has more than this fraction of the weight.
	subtreeShare = 16
	// A task at the top takes panels until it has this many multiply-adds, to repay the traffic between cores.
	minTaskWork = 20_000
	// This many supernodes in postorder are sorted together. A place among them fits a byte.
	sortedRun = 256
)

// schedule cuts the tree into subtrees, which are independent, and the top. It does not depend on the threads.
type schedule struct {
	tasks    []task // in the order of their panels
	subtrees int    // the first tasks are groups of subtrees
	top      int    // the first panel after them

	// A solve's vector has solveSlots entries: the slots, and each group's copies of those that it shares.
	solveRows  []int32 // parallel to rows
	solveSlots int
}

// task is a run of panels for one thread.
type task struct {
	from, to int
	shared   []int32 // the slots at the top that a group of subtrees reaches
	copies   int     // where its copies of them start
}

func (s *schedule) usefulThreads(threads int) int {
	return max(1, min(threads, len(s.tasks)))
}

// cut gives a task to each supernode that is not at the top.
func (s *supernodes) cut() {
	weights, total := make([]int, len(s.all)), 0
	for k := range s.all {
		node := &s.all[k]
		own := supernodeWeight + node.width()*(node.height()-node.width()/2)
		weights[k] += own
		if total += own; node.parent != none {
			weights[node.parent] += weights[k]
		}
	}
	if total < minParallelWeight {
		return
	}
	limit, task, load := total/subtreeShare, int32(0), 0
	for k := range s.all {
		node := &s.all[k]
		if weights[k] > limit {
			node.task = none
			continue
		}
		if node.task = task; node.parent == none || weights[node.parent] > limit {
			if load += weights[k]; load >= limit/2 {
				task, load = task+1, 0
			}
		}
	}
}

// sequence orders the supernodes: the subtrees, and then the top. Sorting by level keeps children before
// parents. At the top it interleaves independent branches for the threads. Below, sorting
// short runs by level and shape makes the loops' lengths predictable, and keeps the locality.
func (s *supernodes) sequence() []int32 {
	s.cut()
	levels := make([]int32, len(s.all))
	var low, top []int32
	for k, node := range s.all {
		if node.task == none {
			top = append(top, int32(k))
		} else {
			low = append(low, int32(k))
		}
		if node.parent != none && s.all[node.parent].task == node.task {
			levels[node.parent] = max(levels[node.parent], levels[k]+1)
		}
	}
	slices.SortStableFunc(top, func(a, b int32) int { return cmp.Compare(levels[a], levels[b]) })
	for run := range slices.Chunk(low, sortedRun) {
		s.sortRun(run, levels)
	}
	return append(low, top...)
}

// sortRun sorts by task, level, width and height, packed into one key with the place in the run.
func (s *supernodes) sortRun(run, levels []int32) {
	var keys [sortedRun]uint64
	var before [sortedRun]int32
	for place, k := range run {
		node := &s.all[k]
		shape := uint64(min(node.columns, 15))<<12 | uint64(min(node.below, 4095))
		keys[place], before[place] = uint64(node.task)<<56|uint64(levels[k])<<24|shape<<8|uint64(place), k
	}
	slices.Sort(keys[:len(run)])
	for place := range run {
		run[place] = before[uint8(keys[place])]
	}
}

// planTasks groups the panels into tasks.
func (s *Symbolic) planTasks() {
	for ; s.top < len(s.panels) && s.panels[s.top].task != none; s.top++ {
		if int(s.panels[s.top].task) == len(s.tasks) {
			s.tasks = append(s.tasks, task{from: s.top})
		}
		s.tasks[len(s.tasks)-1].to = s.top + 1
	}
	s.subtrees = len(s.tasks)
	load := minTaskWork
	for k := s.top; k < len(s.panels); k++ {
		if load >= minTaskWork {
			s.tasks, load = append(s.tasks, task{from: k}), 0
		}
		s.panels[k].task, s.tasks[len(s.tasks)-1].to = int32(len(s.tasks)-1), k+1
		load += s.panels[k].work(0, s.panels[k].width)
		for _, u := range s.updates.at(k) {
			load += s.panels[u.source].work(u.row, u.count)
		}
	}
	s.copySharedSlots()
}

// work bounds the multiply-adds of an update from p.
func (p *panel) work(row, count int32) int { return int(p.height-row) * int(count) * int(p.width) }

// copySharedSlots gives each group of subtrees its own copies of the slots at the top, so that a solve needs no locks.
func (s *Symbolic) copySharedSlots() {
	s.solveRows, s.solveSlots = s.rows, len(s.origin)
	if s.top == len(s.panels) {
		return
	}
	s.solveRows = slices.Clone(s.rows)
	top := s.panels[s.top].first
	copies := make([]int, len(s.origin)-int(top))
	for k := range s.tasks[:s.subtrees] {
		t := &s.tasks[k]
		t.copies = s.solveSlots
		rows := s.solveRows[s.panels[t.from].rows:s.panels[t.to].rows]
		for q, slot := range rows {
			if slot < top {
				continue
			}
			if copies[slot-top] < t.copies {
				copies[slot-top], t.shared = s.solveSlots, append(t.shared, slot)
				s.solveSlots++
			}
			rows[q] = int32(copies[slot-top])
		}
	}
}
