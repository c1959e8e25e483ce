package tcl

import (
	"fmt"
	"strings"
)

// Limits bound a script. They count work and do not measure time, so a script ends in the same way on every machine.
type Limits struct {
	// Work is in units of about half a nanosecond. BenchmarkEndless in package sdc shows whether the costs match that.
	Work int64
	// LoopWork, unless it is 0, limits the work of each while, for or recursion that has passed freeIterations. Work
	// grows with the file and the design, and an endless loop should not use all of that.
	LoopWork int64
	// Memory is the bytes in variables, procedures and the words of running commands. One value may take an eighth.
	Memory int64
}

// DefaultLimits allow some five million simple commands, and three million in a loop.
var DefaultLimits = Limits{Work: 1 << 32, LoopWork: 5 << 29, Memory: 512 << 20}

const (
	// maxDepth limits the nesting of scripts and expressions, and so the Go stack.
	maxDepth = 1000
	// commandCost is the work of dispatching one command. Other costs are given as multiples of it.
	commandCost = 400
	// Limits.LoopWork applies to a loop or a recursion after freeIterations. An iteration counts as 1 if it approaches
	// the loop's bound, and as noProgressWeight if not. A recursive call counts as its depth.
	freeIterations, noProgressWeight = 100, 10
	// maxLoopGap is the largest distance of a loop's counter from its bound at which iterations that approach the bound
	// are not counted.
	maxLoopGap = float64(1 << 14)
	// errorCost is the work of raising an error, and unwindCost that of each command which it leaves.
	errorCost, unwindCost = 6000, 2000
	// headerSize is the memory of a string beside its bytes, and entrySize that of a variable or a parsed word.
	headerSize = 16
	entrySize  = 128
	// pollInterval is the work between two looks at the context.
	pollInterval = 1 << 20
)

// Error is a failure of a script.
type Error struct {
	Place
	Message string
	// Fatal marks a limit, which `catch` must not hide.
	Fatal bool
	// unsupported marks an error that comes from a restriction of this interpreter. Real Tcl might not raise it.
	unsupported bool
	// unsetVariable is the environment variable whose absence is the error.
	unsetVariable string
}

func (e *Error) Error() string { return e.String() + ": " + e.Message }

// Failf raises an error at the running command. It does not return.
func (in *Interp) Failf(format string, args ...any) {
	panic(&Error{Place: in.Where(), Message: fmt.Sprintf(format, args...)})
}

// refusef is Failf for a feature that this interpreter does not support. A `catch` that hides it causes a warning.
func (in *Interp) refusef(format string, args ...any) {
	panic(&Error{Place: in.Where(), Message: fmt.Sprintf(format, args...), unsupported: true})
}

func (in *Interp) abortf(format string, args ...any) {
	panic(&Error{Place: in.Where(), Message: fmt.Sprintf(format, args...), Fatal: true})
}

// Guard runs work, which may call methods that raise errors, and returns the error.
func (in *Interp) Guard(work func()) error {
	switch err := in.recoverError(work); {
	case err == nil:
		return nil
	case in.ctx.Err() != nil:
		return in.ctx.Err()
	case err.unsetVariable != "":
		err.Message += in.otherUnsetVariables(err.unsetVariable)
		return err
	default:
		return err
	}
}

// recoverError runs work and returns the error that it raises, if any. It restores the interpreter's stack.
func (in *Interp) recoverError(work func()) (err *Error) {
	depth := in.depth
	running := len(in.running)
	defer func() {
		if raised := recover(); raised != nil {
			var ok bool
			err, ok = raised.(*Error)
			if !ok {
				panic(raised)
			}
			in.work += errorCost + unwindCost*int64(len(in.running)-running)
			in.depth = depth
			in.running = in.running[:running]
			in.code = codeOK
		}
	}()
	work()
	return nil
}

const endlessMessage = "the script has not ended within the limit of work; look for an endless loop, or write the constraints out with write_sdc"

// Spend counts work against the limit.
func (in *Interp) Spend(work int) {
	in.work += int64(work)
	if in.work < in.nextPoll {
		return
	}
	if in.work > in.limits.Work {
		in.abortf(endlessMessage)
	}
	if in.ctx.Err() != nil {
		in.abortf("interrupted")
	}
	in.nextPoll = min(in.work+pollInterval, in.limits.Work)
}

// repetition is a loop or a recursion under way, with the work at its start.
type repetition struct {
	start int64
	// level is that of the frame in which a recursion began.
	level      int
	iterations int
}

// countIteration ends the script if a loop or a recursion has passed Limits.LoopWork.
func (in *Interp) countIteration(r *repetition, weight int) {
	r.iterations += weight
	if r.iterations > freeIterations && in.limits.LoopWork > 0 && in.work-r.start > in.limits.LoopWork {
		in.abortf(endlessMessage)
	}
}

// Hold counts bytes against the limit of memory.
func (in *Interp) Hold(size int) {
	in.heldBytes += int64(size)
	if in.heldBytes > in.limits.Memory {
		in.abortf("the script holds more than the limit of %d MiB; look for a loop that keeps adding", in.limits.Memory>>20)
	}
}

// Release undoes Hold.
func (in *Interp) Release(size int) { in.heldBytes -= int64(size) }

// enter adds a level of nesting, and checks maxDepth. The caller decrements depth when it is done.
func (in *Interp) enter() {
	in.depth++
	if in.depth > maxDepth {
		in.abortf("scripts are nested more than %d deep; look for a procedure or a file that calls itself", maxDepth)
	}
}

// checkSize ends the script if a value of size bytes would be too large. Call it before the value is allocated.
func (in *Interp) checkSize(size int64) {
	if limit := in.limits.Memory / 8; size > limit {
		in.abortf("a value is larger than the limit of %d MiB; look for a loop that keeps adding to it", limit>>20)
	}
}

// checkCount is checkSize for a list of count elements.
func (in *Interp) checkCount(count int) { in.checkSize(int64(count) * headerSize / 2) }

// write appends to a builder, within the limits of size and work.
func (in *Interp) write(to *strings.Builder, piece string) {
	in.checkSize(int64(to.Len() + len(piece)))
	in.Spend(len(piece) + headerSize)
	to.WriteString(piece)
}

func (in *Interp) concatenate(pieces ...string) string { return in.join(pieces, "") }

func (in *Interp) join(pieces []string, separator string) string {
	size := int64(len(separator)) * int64(len(pieces))
	for _, piece := range pieces {
		size += int64(len(piece))
	}
	in.checkSize(size)
	in.Spend(int(size) + headerSize*len(pieces))
	return strings.Join(pieces, separator)
}

// spendProduct counts the work of comparing each of a things with each of b.
func (in *Interp) spendProduct(a, b int) {
	in.work += int64(a) * int64(b)
	in.Spend(0)
}

// spendOnEntry counts the work of adding to a table. A large one misses the cache, and keeps the garbage collector busy.
func (in *Interp) spendOnEntry(entries int) {
	in.Spend(2*commandCost + min(entries/64, 12*commandCost))
}
