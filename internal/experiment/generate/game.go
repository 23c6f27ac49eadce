package generate

import (
	"bufio"
	"io"
	"iter"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/game"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// MaxGameSize makes a file of some 30 GB.
const MaxGameSize = 50_000

// Family is a distribution of payoffs.
type Family string

// The paper's two families.
const (
	Normal  Family = "normal"  // standard
	Uniform Family = "uniform" // on [−1, −½]
)

// unit draws from (0, 1). The stream of a PCG is specified, unlike that of Rand's methods.
func unit(random *rand.PCG) float64 { return (float64(random.Uint64()>>12) + 0.5) / (1 << 52) }

// payoffs yields the entries row by row, each with its column.
// They have eight decimals, which hides how a CPU rounds the last bit.
func (f Family) payoffs(size int, seed uint64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		random := rand.NewPCG(seed, 1)
		for k := range size * size {
			u := unit(random)
			value := u/2 - 1
			if f == Normal {
				value = math.Sqrt2 * math.Erfinv(2*u-1)
			}
			if !yield(k%size, math.Round(value*1e8)/1e8) {
				return
			}
		}
	}
}

// Game draws a square game.
func (f Family) Game(size int, seed uint64) *game.Game {
	var rows lp.Columns
	for j, value := range f.payoffs(size, seed) {
		if rows.Add(j, value); j == size-1 {
			rows.End()
		}
	}
	return &game.Game{Payoff: lp.Transpose(rows.Matrix(size))}
}

// WriteGame streams that game as CSV.
func (f Family) WriteGame(out io.Writer, size int, seed uint64) error {
	buffered := bufio.NewWriterSize(out, 64<<10)
	for j, value := range f.payoffs(size, seed) {
		end := byte(',')
		if j == size-1 {
			end = '\n'
		}
		if _, err := buffered.Write(append(strconv.AppendFloat(buffered.AvailableBuffer(), value, 'f', -1, 64), end)); err != nil {
			return err
		}
	}
	return buffered.Flush()
}
