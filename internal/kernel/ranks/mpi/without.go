//go:build !mpi

// Package mpi is the transport of the system's MPI, in a build with the tag mpi. This build has none.
package mpi

import (
	"os"

	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
)

// StopSignals are those of a launcher, so there are none.
var StopSignals []os.Signal

// Join finds the process alone.
func Join() (_ *ranks.Group, leave func(), err error) { return nil, func() {}, nil }
