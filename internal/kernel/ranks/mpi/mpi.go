//go:build mpi

// Package mpi is the transport of the system's MPI. An error of MPI ends the whole job, as is its default.
package mpi

/*
#include <mpi.h>

// MPI's constants are macros, which cgo cannot always name.

static int start(int *rank, int *size) {
	int level;
	MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	MPI_Comm_size(MPI_COMM_WORLD, size);
	return level >= MPI_THREAD_FUNNELED;
}

static void all_gather(void *own, void *all, int bytes) {
	MPI_Allgather(own, bytes, MPI_BYTE, all, bytes, MPI_BYTE, MPI_COMM_WORLD);
}

static MPI_Request post(int sending, int rank, void *data, int bytes) {
	MPI_Request request;
	if (sending) {
		MPI_Isend(data, bytes, MPI_BYTE, rank, 0, MPI_COMM_WORLD, &request);
	} else {
		MPI_Irecv(data, bytes, MPI_BYTE, rank, 0, MPI_COMM_WORLD, &request);
	}
	return request;
}

static int test_all(int count, MPI_Request *requests) {
	int done;
	MPI_Testall(count, requests, &done, MPI_STATUSES_IGNORE);
	return done;
}

static void wait_all(int count, MPI_Request *requests) {
	MPI_Waitall(count, requests, MPI_STATUSES_IGNORE);
}
*/
import "C"

import (
	"errors"
	"os"
	"runtime"
	"slices"
	"syscall"
	"unsafe"

	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
)

// MPI counts the bytes of a message in 32 bits.
const longestMessage = 1 << 30

// launchers are the variables by which Open MPI, MPICH and Slurm tell a process its rank.
var launchers = []string{"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}

// StopSignals also ask a solve to end. mpirun and Slurm pass this one on and let the ranks finish, whereas they kill them soon after Ctrl-C.
var StopSignals = []os.Signal{syscall.SIGUSR1}

// Join starts MPI, and returns nil if the process is alone. The calling goroutine is then the only one that may use the group,
// and it must call leave before the process ends. Without a launcher MPI is left alone, since its start takes a third of a second.
func Join() (_ *ranks.Group, leave func(), err error) {
	if !slices.ContainsFunc(launchers, func(name string) bool { return os.Getenv(name) != "" }) {
		return nil, func() {}, nil
	}
	runtime.LockOSThread()
	var rank, size C.int
	threaded, leave := C.start(&rank, &size) != 0, func() { C.MPI_Finalize() }
	switch {
	case !threaded:
		return nil, leave, errors.New("this MPI does not allow threads")
	case size == 1:
		return nil, leave, nil
	}
	return &ranks.Group{Transport: &world{rank: int(rank), size: int(size)}}, leave, nil
}

type world struct {
	rank, size      int
	sends, receives requests
	pinned          runtime.Pinner // the buffers that MPI holds between calls
}

func (w *world) Rank() int { return w.rank }
func (w *world) Size() int { return w.size }

func (w *world) AllGather(own, all []byte) {
	C.all_gather(unsafe.Pointer(&own[0]), unsafe.Pointer(&all[0]), C.int(len(own)))
}

func (w *world) Post(send, receive []ranks.Message) {
	w.receives = w.post(w.receives, 0, receive)
	w.sends = w.post(w.sends, 1, send)
}

func (w *world) post(open requests, sending C.int, messages []ranks.Message) requests {
	for _, m := range messages {
		for part := range slices.Chunk(m.Data, longestMessage) {
			w.pinned.Pin(&part[0])
			open = append(open, C.post(sending, C.int(m.Rank), unsafe.Pointer(&part[0]), C.int(len(part))))
		}
	}
	return open
}

func (w *world) Progress() {
	w.receives.test()
	w.sends.test()
}

func (w *world) WaitForArrivals() { w.receives.wait() }

func (w *world) Wait() {
	w.receives.wait()
	w.sends.wait()
	w.pinned.Unpin()
}

// requests are transfers that may not have ended.
type requests []C.MPI_Request

func (r *requests) test() {
	if len(*r) > 0 && C.test_all(C.int(len(*r)), &(*r)[0]) != 0 {
		*r = (*r)[:0]
	}
}

func (r *requests) wait() {
	if len(*r) > 0 {
		C.wait_all(C.int(len(*r)), &(*r)[0])
	}
	*r = (*r)[:0]
}
