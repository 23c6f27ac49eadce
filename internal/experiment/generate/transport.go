package generate

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/mps"
)

// MaxTransportSize keeps the columns within an int32.
const MaxTransportSize = 46_000

// WriteTransport writes the cheapest way to serve n markets from n plants, all at random on a 1000×1000 grid.
// A route costs its length, rounded down. Demands are 50 to 149, and supplies a tenth more.
func WriteTransport(out io.Writer, n int, seed uint64) error {
	type site struct {
		row          string
		x, y, amount float64
	}
	random := rand.NewPCG(seed, 0)
	draw := func(limit uint64) float64 { return float64(random.Uint64() % limit) }
	w := mps.NewWriter(out, fmt.Sprintf("transport%d-seed%d", n, seed), "cost")
	plants, markets := make([]site, n), make([]site, n)
	for k := range n {
		markets[k] = site{"m" + strconv.Itoa(k), draw(1000), draw(1000), 50 + draw(100)}
		plants[k] = site{"p" + strconv.Itoa(k), draw(1000), draw(1000), math.Ceil(11 * markets[k].amount / 10)}
		w.Row('L', plants[k].row)
		w.Row('G', markets[k].row)
	}
	for k := 0; k < n && w.Err() == nil; k++ {
		for _, to := range markets {
			from := plants[k]
			route, dx, dy := from.row+to.row, from.x-to.x, from.y-to.y
			w.Entry(route, "cost", math.Floor(math.Sqrt(dx*dx+dy*dy)))
			w.Entry(route, from.row, 1)
			w.Entry(route, to.row, 1)
		}
	}
	for k := range n {
		w.RHS(plants[k].row, plants[k].amount)
		w.RHS(markets[k].row, markets[k].amount)
	}
	return w.Close()
}
