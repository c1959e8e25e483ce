package tcl

import (
	"fmt"
	"strings"
)

// Limits bound a script. They count, and do not time, so a script ends in the same way on every machine.
type Limits struct {
	// Work is in units of about half a nanosecond. BenchmarkEndless of the package sdc holds the costs to that.
	Work int64
	// LoopWork, unless it is 0, bounds each while, for or recursion that has made freeTurns. Those can be endless,
	// and so gain nothing from a Work that allows for long files and large designs.
	LoopWork int64
	// Memory is the bytes in variables, procedures and the words of running commands. One value may take an eighth.
	Memory int64
}

// DefaultLimits allow some five million simple commands, and three million in a loop.
var DefaultLimits = Limits{Work: 1 << 32, LoopWork: 5 << 29, Memory: 512 << 20}

const (
	maxDepth    = 1000
	commandCost = 400
	freeTurns   = 100
	// longestCount is the distance from its bound within which a loop's count makes turns for free.
	longestCount = float64(1 << 14)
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
}

func (e *Error) Error() string { return e.String() + ": " + e.Message }

// Failf raises an error at the running command. It does not return.
func (in *Interp) Failf(format string, args ...any) {
	panic(&Error{Place: in.Where(), Message: fmt.Sprintf(format, args...)})
}

func (in *Interp) abortf(format string, args ...any) {
	panic(&Error{Place: in.Where(), Message: fmt.Sprintf(format, args...), Fatal: true})
}

// Guard runs work, which may call methods that raise errors, and returns the error.
func (in *Interp) Guard(work func()) error {
	switch err := in.attempt(work); {
	case err == nil:
		return nil
	case in.ctx.Err() != nil:
		return in.ctx.Err()
	default:
		return err
	}
}

func (in *Interp) attempt(work func()) (err *Error) {
	depth, running := in.depth, len(in.running)
	defer func() {
		if raised := recover(); raised != nil {
			var ok bool
			if err, ok = raised.(*Error); !ok {
				panic(raised)
			}
			in.work += errorCost + unwindCost*int64(len(in.running)-running)
			in.depth, in.running, in.signal = depth, in.running[:running], proceed
		}
	}()
	work()
	return nil
}

const endless = "the script has not ended within the limit of work; look for an endless loop, or write the constraints out with write_sdc"

// Spend counts work against the limit.
func (in *Interp) Spend(work int) {
	if in.work += int64(work); in.work < in.nextPoll {
		return
	}
	if in.work > in.limits.Work {
		in.abortf(endless)
	}
	if in.ctx.Err() != nil {
		in.abortf("interrupted")
	}
	in.nextPoll = min(in.work+pollInterval, in.limits.Work)
}

// repetition is a loop or a recursion under way, with the work at its start.
type repetition struct {
	start int64
	turns int
}

func (in *Interp) repeat(r *repetition) {
	if r.turns++; r.turns > freeTurns && in.limits.LoopWork > 0 && in.work-r.start > in.limits.LoopWork {
		in.abortf(endless)
	}
}

// Hold counts bytes against the limit of memory.
func (in *Interp) Hold(size int) {
	if in.held += int64(size); in.held > in.limits.Memory {
		in.abortf("the script holds more than the limit of %d MiB; look for a loop that keeps adding", in.limits.Memory>>20)
	}
}

// Release undoes Hold.
func (in *Interp) Release(size int) { in.held -= int64(size) }

func (in *Interp) enter() {
	if in.depth++; in.depth > maxDepth {
		in.abortf("scripts are nested more than %d deep; look for a procedure or a file that calls itself", maxDepth)
	}
}

// checkSize comes before a value of this size is made.
func (in *Interp) checkSize(size int64) {
	if most := in.limits.Memory / 8; size > most {
		in.abortf("a value is larger than the limit of %d MiB; look for a loop that keeps adding to it", most>>20)
	}
}

// checkCount comes before a list of this length is made.
func (in *Interp) checkCount(count int) { in.checkSize(int64(count) * headerSize / 2) }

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
