package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/kernel/memory"
)

// Under ulimit -v or -d, one large allocation can fail, and the Go runtime then crashes with no way to recover.
// So the process becomes a supervisor: it runs the command in a worker, and turns that crash into an error.
// Only the runtime writes to the worker's descriptor 2, which the supervisor reads. A socket carries epitaphs
// to the supervisor and the interrupt to the worker, and closes when either dies.

// workerVariable holds a worker's descriptors for the socket and for standard error.
const workerVariable = "RESTARTSOLVE_WORKER"

// supervise does not return in a supervisor. It returns the function that waits for this process's interrupt.
func supervise() (awaitInterrupt func(interrupt func())) {
	if descriptors := os.Getenv(workerVariable); descriptors != "" {
		var socket, stderr int
		if _, err := fmt.Sscan(descriptors, &socket, &stderr); err == nil {
			return becomeWorker(adopt(socket, "supervisor"), adopt(stderr, "/dev/stderr"))
		}
	}
	if bound := memory.Mappable(); bound.Bytes > 0 {
		if w, err := startWorker(); err == nil { // otherwise the command runs here, unguarded
			w.finish(bound)
		}
	}
	return awaitSignal
}

// adopt marks a descriptor as the process's own, so that no output is written to it by number.
func adopt(descriptor int, name string) *os.File {
	unix.CloseOnExec(descriptor)
	return os.NewFile(uintptr(descriptor), name)
}

func becomeWorker(socket, stderr *os.File) (awaitInterrupt func(func())) {
	crashOutput := os.Stderr
	os.Stderr = stderr
	encoder := json.NewEncoder(socket)
	prepared.copyTo = func(e epitaph) { _ = encoder.Encode(e) } // the read below notices a failure
	return func(interrupt func()) {
		defer runtime.KeepAlive(crashOutput) // or the collector would close it
		// Ctrl-C comes both ways. The socket's copy is no signal, so it does not count as the second.
		go awaitSignal(interrupt)
		for {
			if _, err := socket.Read(make([]byte, 1)); err != nil {
				os.Exit(exitFailure)
			}
			interrupt()
		}
	}
}

type worker struct {
	process       *os.Process
	socket, crash *os.File
}

// startWorker leaves every inherited descriptor its number, since an argument may name it.
func startWorker() (*worker, error) {
	program, err := os.Executable()
	crash, crashEnd, pipeErr := os.Pipe()
	sockets, socketErr := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC|unix.SOCK_NONBLOCK, 0)
	if err := errors.Join(err, pipeErr, socketErr); err != nil {
		return nil, err
	}
	defer crashEnd.Close()
	defer unix.Close(sockets[1])
	var inherited [2]int
	for k, descriptor := range [...]int{sockets[1], unix.Stderr} {
		if inherited[k], err = unix.Dup(descriptor); err != nil {
			return nil, err
		}
		defer unix.Close(inherited[k])
	}
	process, err := os.StartProcess(program, os.Args, &os.ProcAttr{
		// In a build with cgo, each thread would otherwise reserve 64 MiB for C's heap.
		Env:   append(os.Environ(), fmt.Sprint(workerVariable, "=", inherited[0], inherited[1]), "MALLOC_ARENA_MAX=1"),
		Files: []*os.File{os.Stdin, os.Stdout, crashEnd},
	})
	return &worker{process, os.NewFile(uintptr(sockets[0]), "worker"), crash}, err
}

// finish exits as the worker does, unless that runs out of memory.
func (w *worker) finish(bound memory.Bound) {
	go awaitSignal(func() { _, _ = w.socket.Write([]byte{0}) }) // it fails only if the worker has ended
	var (
		last    epitaph
		reading sync.WaitGroup
	)
	reading.Go(func() {
		for decoder, next := json.NewDecoder(w.socket), (epitaph{}); decoder.Decode(&next) == nil; next = (epitaph{}) {
			last = next
		}
	})
	crash := relayUntilCrash(w.crash, os.Stderr)
	state, err := w.process.Wait()
	reading.Wait()
	if outOfMemory().MatchString(crash) {
		last.exit(bound)
	}
	fmt.Fprint(os.Stderr, crash)
	switch {
	case err != nil:
		os.Exit(exitFailure)
	case !state.Exited():
		os.Exit(128 + int(state.Sys().(syscall.WaitStatus).Signal())) // as a shell reports it
	}
	os.Exit(state.ExitCode())
}

var (
	// complaint may begin within a line, since a buffered output stops anywhere.
	complaint   = input.Pattern(`fatal error: |runtime(/cgo)?: `)
	outOfMemory = input.Pattern(`(?im)^(fatal error|runtime).*(out of memory|cannot allocate|failed to create new OS thread|pthread_create failed|malloc failed)`)
)

// relayUntilCrash passes on an output such as --trace /dev/stderr, and returns the text from the runtime's first complaint on.
func relayUntilCrash(from io.Reader, to io.Writer) string {
	for lines := bufio.NewReader(from); ; {
		line, err := lines.ReadString('\n')
		if at := complaint().FindStringIndex(line); at != nil {
			if at[0] > 0 {
				fmt.Fprintln(to, line[:at[0]])
			}
			rest, _ := io.ReadAll(lines)
			return line[at[0]:] + string(rest)
		}
		if _, _ = io.WriteString(to, line); err != nil {
			return ""
		}
	}
}
