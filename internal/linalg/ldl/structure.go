package ldl

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel/dense"
)

// layOut gives the supernodes their slots and panels, in sequence.
func (s *Symbolic) layOut(nodes *supernodes, sequence []int32) error {
	slots, rows := 0, 0
	s.panels = make([]panel, 0, len(sequence))
	for _, k := range sequence {
		node := &nodes.all[k]
		if slots+node.height() > math.MaxInt32 {
			return errTooLarge
		}
		node.first, node.panel = int32(slots), int32(len(s.panels))
		for from := 0; from < node.width(); from += node.panelWidth() {
			width, height := min(node.panelWidth(), node.width()-from), node.height()-from
			s.size = roundUp(s.size, min(width&-width, dense.Octet)) // so that no register straddles two cache lines
			s.panels = append(s.panels, panel{s.size, rows + from, int32(slots + from), int32(width), int32(height), node.task})
			s.size += width * height
			s.widest = max(s.widest, width)
			// A column with r rows from its diagonal down takes r² flops.
			w, middle := float64(width), float64(height)-float64(width-1)/2
			s.flops += w * (float64(middle*middle) + (float64(w*w)-1)/12)
		}
		slots, rows = slots+node.width(), rows+node.height()
	}
	s.origin, s.rows = make([]int32, slots), make([]int32, rows)
	return nil
}

// home is where a column is stored. Its entry in row r of its supernode is at base + r·stride.
type home struct {
	base                int
	stride, panel, node int32
}

// placeColumns gives each column a slot, and returns the column in each slot, or none.
func (s *Symbolic) placeColumns(nodes *supernodes, t *tree, order []int32) (homes []home, columns []int32) {
	homes, columns = make([]home, len(order)), nones(len(s.origin))
	s.slotOf = make([]int32, len(order))
	placed := make([]int32, len(nodes.all))
	for _, j := range t.postorder {
		k := nodes.of[j]
		node := &nodes.all[k]
		slot, index := node.first+placed[k], node.panel+placed[k]/int32(node.panelWidth())
		placed[k]++
		p := &s.panels[index]
		homes[j] = home{p.offset + int(slot-p.first) - int(p.first-node.first)*int(p.width), p.width, index, k}
		columns[slot], s.slotOf[order[j]] = j, slot
	}
	for slot, j := range columns {
		if j == none {
			s.origin[slot] = s.origin[slot-1]
		} else {
			s.origin[slot] = order[j]
		}
	}
	return homes, columns
}

// rowList is a supernode's list of rows, as it grows.
type rowList struct {
	start        int
	length, last int32
	parent       int32
}

// fillRows lists the rows of each supernode, and the place of each entry. Row i of L is the
// paths up the tree from the entries in row i of the matrix, so the lists come out sorted.
func (s *Symbolic) fillRows(a *permuted, nodes *supernodes, t *tree, order []int32) {
	homes, columns := s.placeColumns(nodes, t, order)
	sizes := make([]int, len(s.panels)+2)
	for j, h := range homes {
		sizes[h.panel+2] += len(a.byColumn.at(j))
	}
	s.entries = newLists[entry](sizes)
	growing := make([]rowList, len(nodes.all))
	for k, node := range nodes.all {
		growing[k] = rowList{s.panels[node.panel].rows, 0, none, node.parent}
	}
	var own *rowList // an empty slot belongs to the supernode before it
	for slot, i := range columns {
		if i != none {
			own = &growing[homes[i].node]
		}
		if s.addRow(own, slot, i); i == none {
			continue
		}
		for q := a.byRow.start[i]; q < a.byRow.start[i+1]; q++ {
			h := &homes[a.byRow.items[q]]
			for l := &growing[h.node]; l.last != i; l = &growing[l.parent] {
				s.addRow(l, slot, i)
			}
			s.entries.add(h.panel, entry{a.source[q], h.base + int(growing[h.node].length-1)*int(h.stride)})
		}
	}
}

func (s *Symbolic) addRow(l *rowList, slot int, row int32) {
	s.rows[l.start+int(l.length)] = int32(slot)
	l.length, l.last = l.length+1, row
}

// listUpdates cuts the rows below each panel into runs, one for each panel that has them as columns.
func (s *Symbolic) listUpdates() {
	panelOf := make([]int32, len(s.origin))
	for k, p := range s.panels {
		for c := range p.width {
			panelOf[p.first+c] = int32(k)
		}
	}
	sizes := make([]int, len(s.panels)+2)
	s.eachUpdate(panelOf, func(target int32, _ update) { sizes[target+2]++ })
	s.updates = newLists[update](sizes)
	s.eachUpdate(panelOf, func(target int32, u update) { s.updates.add(target, u) })
}

func (s *Symbolic) eachUpdate(panelOf []int32, visit func(target int32, u update)) {
	for k, p := range s.panels {
		rows := s.rows[p.rows:][:p.height]
		for from := p.width; from < p.height; {
			target, to := panelOf[rows[from]], from+1
			for to < p.height && panelOf[rows[to]] == target {
				to++
			}
			visit(target, update{int32(k), from, to - from})
			from = to
		}
	}
}
