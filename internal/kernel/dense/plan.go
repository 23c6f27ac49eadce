package dense

// plan gives each column of an update a lane of the packed operand. Either the lanes are spread
// out as the columns are in the target, which multiplies zeros in the gaps, or they are compact,
// and the product takes a second pass to scatter. Both give the same bits.
func (u *Updater) plan(columns []int32, depth int) []strip {
	if depth <= Quad {
		return u.spread(columns, depth)
	}
	octets, quads, previous := 0, 0, int32(-Octet)
	for _, name := range columns {
		c := name - u.first
		octets += int(min(1, uint32(c^previous)/Octet))
		quads += int(min(1, uint32(c^previous)/Quad))
		previous = c
	}
	// An octet takes half a cycle for each step of the depth, and scattering a quad takes two cycles.
	if wasted := octets - (len(columns)+Octet-1)/Octet; wasted*depth <= 4*quads {
		return u.spread(columns, depth)
	}
	return u.compact(columns, depth)
}

func (u *Updater) spread(columns []int32, depth int) []strip {
	var s *strip
	used, octets, lanes := 0, 0, 0 // lanes is where the current octet starts in packed
	previous := uint(MaxWidth)
	for j, name := range columns {
		c := uint(name - u.first)
		if c/Octet != previous/Octet {
			if s == nil || octets == len(s.at) {
				s = &u.strips[used]
				s.row, s.moves = j, nil
				used, octets = used+1, 0
			}
			s.at[octets] = int(c - c%Octet)
			lanes = (used-1)*Strip*depth + octets*Octet
			octets++
		}
		u.lanes[j] = lanes + int(c%Octet)
		s.quads = 2*octets - 1 + int(c%Octet/Quad)
		previous = c
	}
	for k := range used {
		end := len(columns)
		if k+1 < used {
			end = u.strips[k+1].row
		}
		if end-u.strips[k].row < Quad*u.strips[k].quads {
			clear(u.packed[k*Strip*depth:][:Strip*depth])
		}
	}
	return u.strips[:used]
}

func (u *Updater) compact(columns []int32, depth int) []strip {
	used, moves := 0, u.moves[:0]
	for row := 0; row < len(columns); row += Strip {
		part, first := columns[row:min(row+Strip, len(columns))], len(moves)
		var m *move
		for lane, name := range part {
			c := uint(name - u.first)
			if quad := int(c - c%Quad); m == nil || m.to != quad {
				moves = append(moves, move{from: lane, to: quad})
				m = &moves[len(moves)-1]
			}
			half := int32(2 * (lane - m.from))
			m.pick[2*(c%Quad)], m.pick[2*(c%Quad)+1], m.keep[c%Quad] = half, half+1, -1
			u.lanes[row+lane] = row*depth + lane
		}
		u.strips[used] = strip{row: row, quads: (len(part) + Quad - 1) / Quad, moves: moves[first:]}
		used++
	}
	return u.strips[:used]
}
