package checkpoint_test

import (
	"crypto/sha256"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/checkpoint"
)

var (
	model = fixture.Plant(1, 3, 4, 3)
	saved = &checkpoint.File{Model: checkpoint.Fingerprint(model.Problem), Iterations: 7, Point: model.Optimum, State: []byte("state")}
)

func TestRoundTrip(t *testing.T) {
	if got, err := checkpoint.Decode(saved.Encode(), model.Problem); err != nil || !reflect.DeepEqual(got, saved) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestEveryDamageIsRefused(t *testing.T) {
	whole := saved.Encode()
	for k := range whole {
		flipped := slices.Clone(whole)
		flipped[k] ^= 4
		for _, data := range [][]byte{whole[:k], flipped} {
			if _, err := checkpoint.Decode(data, model.Problem); err == nil || !strings.Contains(err.Error(), "damaged") {
				t.Fatalf("byte %d: %v", k, err)
			}
		}
	}
}

func TestAnotherModelIsRefused(t *testing.T) {
	other := fixture.Plant(1, 3, 4, 3).Problem
	other.Cost[2] += 1e-9
	if _, err := checkpoint.Decode(saved.Encode(), other); err == nil || !strings.Contains(err.Error(), "another model") {
		t.Error(err)
	}
}

// FuzzDecode seals any bytes with a right checksum, and holds that what is accepted fits the model.
func FuzzDecode(f *testing.F) {
	whole := saved.Encode()
	f.Add(whole[:len(whole)-sha256.Size])
	f.Fuzz(func(t *testing.T, data []byte) {
		sum := sha256.Sum256(data)
		if file, err := checkpoint.Decode(slices.Concat(data, sum[:]), model.Problem); err == nil && (len(file.Point.X) != 4 || len(file.Point.Y) != 3) {
			t.Errorf("accepted %+v", file)
		}
	})
}
