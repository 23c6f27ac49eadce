package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/kernel/memory"
	"github.com/restartsolve/restartsolve/internal/report"
)

var errNoRoom = errors.New("the model does not fit in memory")

// epitaph is what is printed if memory runs out. It is prepared before the work, which cannot be stopped or read by then.
type epitaph struct {
	File   string
	Began  time.Time
	Object []byte // under --json, with errNoRoom and no time
}

// prepared is the epitaph of the current job.
var prepared struct {
	sync.Mutex
	epitaph
	copyTo func(epitaph) // the supervisor, if there is one
}

func editEpitaph(edit func(*epitaph)) {
	prepared.Lock()
	defer prepared.Unlock()
	if edit(&prepared.epitaph); prepared.copyTo != nil {
		prepared.copyTo(prepared.epitaph)
	}
}

// prepareEpitaph takes a result that has not been worked on, of which shared is part.
func (j *job) prepareEpitaph(result printable, shared *report.Job) {
	var object bytes.Buffer
	if j.json {
		earlier := shared.Failure
		shared.Failure = errNoRoom
		_ = result.WriteJSON(&object) // an empty result into memory cannot fail
		shared.Failure = earlier
	}
	editEpitaph(func(e *epitaph) { *e = epitaph{Began: j.began, Object: object.Bytes()} })
}

// exit ends the process as a failed job does.
func (e epitaph) exit(bound memory.Bound) {
	cause := fmt.Sprintf("%v: %v", errNoRoom, bound)
	object := bytes.Replace(e.Object, []byte(errNoRoom.Error()), []byte(cause), 1)
	object = bytes.Replace(object, []byte(`"seconds":0,`), fmt.Appendf(nil, `"seconds":%g,`, time.Since(e.Began).Seconds()), 1)
	_, _ = os.Stdout.Write(object) // the exit code is the same if it fails
	if terminalWidth(os.Stderr) > 0 {
		fmt.Fprintln(os.Stderr) // after the progress line
	}
	if e.File != "" {
		cause = input.Printable(e.File) + ": " + cause
	}
	fmt.Fprintln(cmp.Or(mutedStderr, os.Stderr), "restartsolve:", cause)
	os.Exit(exitFailure)
}

// guardMemory ends the process before the kernel would kill it. A small solve is over before the watch begins.
func guardMemory() {
	time.AfterFunc(10*time.Millisecond, func() {
		bound := memory.Watch()
		prepared.Lock()
		prepared.exit(bound)
	})
}
