package parallel

import (
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
)

// Panic is a panic that remembers where it began, whichever goroutines it has passed.
type Panic struct { //nolint:errname // It is an error only so that the runtime prints it well.
	Value any
	// Place is a function and a line.
	Place string
}

func (p *Panic) Error() string { return fmt.Sprintf("%v, in %s", p.Value, p.Place) }

// Catch runs work, and returns its panic or nil.
func Catch(work func()) (caught *Panic) {
	defer func() {
		switch value := recover().(type) {
		case nil:
		case *Panic:
			caught = value
		default:
			caught = &Panic{value, origin()}
		}
	}()
	work()
	return nil
}

// origin is our innermost function under the first panic on the stack. Deferred calls may have raised it again.
func origin() (place string) {
	callers := make([]uintptr, 1<<14)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for more := true; more; {
		var frame runtime.Frame
		switch frame, more = frames.Next(); {
		case frame.Function == "runtime.gopanic":
			place = ""
		case place == "" && (strings.HasPrefix(frame.Function, "dualplace/") || strings.HasPrefix(frame.Function, "main.")):
			place = fmt.Sprintf("%s, line %d", frame.Function, frame.Line)
		}
	}
	return place
}

// Group is a sync.WaitGroup whose Wait raises the first panic of its goroutines, as a *Panic.
type Group struct {
	running sync.WaitGroup
	first   atomic.Pointer[Panic]
}

// Go starts a goroutine.
func (g *Group) Go(work func()) {
	g.running.Go(func() { g.first.CompareAndSwap(nil, Catch(work)) })
}

// Wait returns, or panics, when all goroutines have ended.
func (g *Group) Wait() {
	g.running.Wait()
	if caught := g.first.Load(); caught != nil {
		panic(caught)
	}
}
