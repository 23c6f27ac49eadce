package mps

import (
	"fmt"
	"hash/crc32"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
)

// Column names are compared all at once after the reading, which is faster than one by one, and is the only way among ranks.

// indexColumns lets the columns so far be found by name.
func (s *columnStore) indexColumns() {
	if repeat := s.columnNames.Index(); s.firstRepeat < 0 {
		s.firstRepeat = repeat
	}
}

// repeatedColumn returns the error for the first column that has the name of an earlier one.
func (b *builder) repeatedColumn() error {
	b.rowNames.DropIndex()
	if b.indexColumns(); b.firstRepeat < 0 {
		return nil
	}
	return b.comesAgain(b.columnNames.At(b.firstRepeat), b.columns.At(b.firstRepeat).line)
}

func (b *builder) comesAgain(name string, line int) error {
	return b.source.LocateAt(line, fmt.Errorf("column %.60q comes again after other columns: its entries must be together", name))
}

// namesPerRound bounds the buffers of repeatedAmongRanks.
const namesPerRound = 1 << 16

// repeatedAmongRanks sends each name to the rank that its checksum chooses, and returns the first repeat that this rank gets.
func (b *builder) repeatedAmongRanks() (err error) {
	b.rowNames.DropIndex()
	b.columnNames.DropIndex()
	input.Release(b.columns.Len(), b.entryRows.len())
	g, names, errLine := b.source.Ranks.Group, input.NewNames(), 0
	var firstLines input.ChunkedSlice[int] // of each of names
	for from := 0; g.Any(from < b.columns.Len()); from += namesPerRound {
		texts, places := b.sortNames(from, min(from+namesPerRound, b.columns.Len()), g.Size())
		texts, places = ranks.AllToAll(g, texts), ranks.AllToAll(g, places)
		for rank, text := range texts {
			for pairs := places[rank]; len(pairs) > 0; pairs = pairs[2:] {
				if len(pairs)%(2*namesAhead) == 0 {
					prefetchNames(names, text, pairs)
				}
				length, line := pairs[0], pairs[1]
				k, isNew := names.Add(text[:length])
				if text = text[length:]; isNew {
					firstLines.Push(line)
					continue
				}
				first := firstLines.At(k)
				if *first, line = min(*first, line), max(*first, line); err == nil || line < errLine {
					err, errLine = b.comesAgain(names.At(k), line), line
				}
			}
		}
	}
	return err
}

const namesAhead = 256

// prefetchNames lets the cache misses of the next look-ups overlap.
func prefetchNames(names *input.Names, text []byte, pairs []int) {
	var keys [namesAhead]input.NameKey
	for k := range keys {
		length := pairs[2*k]
		keys[k], text = names.Key(text[:length]), text[length:]
	}
	names.Prefetch(keys[:])
}

// sortNames returns for each rank its names among some columns, and the length and the line of each.
func (s *columnStore) sortNames(from, to, size int) (texts [][]byte, places [][]int) {
	texts, places = make([][]byte, size), make([][]int, size)
	var name []byte
	for j := from; j < to; j++ {
		name = append(name[:0], s.columnNames.At(j)...)
		rank := crc32.ChecksumIEEE(name) % uint32(size)
		texts[rank], places[rank] = append(texts[rank], name...), append(places[rank], len(name), s.columns.At(j).line)
	}
	return texts, places
}
