package verilog

import (
	"bytes"
	"slices"

	"dualplace/internal/lex"
)

// wiring numbers the bits of a module's signals, and joins them into nets by union-find.
type wiring struct {
	*module
	all *Modules
	// firstBit has, for each signal, one more than the number of its left bit, or 0 if it has none yet.
	firstBit []int32
	bits     []bit
}

type bit struct {
	signal int32
	// parent is the parent in the union-find forest. The root gives the net its name.
	parent int32
	used   bool
}

// appendBits appends the bits of an expression, from left to right. offset is the place that errors name.
func (w *wiring) appendBits(bits []int32, terms span, offset int) ([]int32, error) {
	for _, t := range w.terms[terms.start:terms.end] {
		s := &w.signals[t.signal]
		if t.kind == wholeTerm {
			t.bitRange = s.bitRange
		}
		width := t.width()
		newBits := 0
		if w.firstBit[t.signal] == 0 {
			newBits = s.width()
		}
		if len(bits)+width > maxWidth {
			return nil, w.errorf(offset, "found a bus of more than %d bits, expected one within that limit", maxWidth)
		}
		if !w.all.spend(width + newBits) {
			return nil, w.errorf(offset, "%s", tooManyBits)
		}
		if newBits > 0 {
			w.firstBit[t.signal] = int32(len(w.bits) + 1)
		}
		for range newBits {
			w.bits = append(w.bits, bit{signal: t.signal, parent: int32(len(w.bits))})
		}
		for n := range width {
			position, inside := s.position(t.index(n))
			if t.kind == constantRun {
				position, inside = 0, true
			}
			if !inside {
				return nil, w.errorf(offset, "found bit %d of %s, expected one of its bits [%d:%d]",
					t.index(n), lex.Quote(s.name), s.left, s.right)
			}
			bits = append(bits, w.firstBit[t.signal]-1+int32(position))
		}
	}
	return bits, nil
}

func (w *wiring) isConstant(terms span) bool {
	return !slices.ContainsFunc(w.terms[terms.start:terms.end], func(t term) bool { return t.kind != constantRun })
}

func (w *wiring) markUsed(bits []int32) {
	for _, b := range bits {
		w.bits[b].used = true
	}
}

func (w *wiring) root(b int32) int32 {
	for w.bits[b].parent != b {
		w.bits[b].parent = w.bits[w.bits[b].parent].parent
		b = w.bits[b].parent
	}
	return b
}

// assign joins two nets under the name of the net on the right side.
func (w *wiring) assign(left, right int32) { w.bits[w.root(left)].parent = w.root(right) }

// join joins two nets that meet inside an instance, under the name that sorts first.
func (w *wiring) join(a, b int32) {
	a, b = w.root(a), w.root(b)
	if bytes.Compare(w.appendName(nil, a), w.appendName(nil, b)) < 0 {
		a, b = b, a
	}
	w.assign(a, b)
}

// appendName appends the name of bit b, such as data[3].
func (w *wiring) appendName(to []byte, b int32) []byte {
	number := w.bits[b].signal
	return w.signals[number].appendBit(to, int(b-w.firstBit[number]+1))
}

// alignRight cuts the wider of two buses to the width of the other, as Verilog does.
func alignRight(a, b []int32) (_, _ []int32) {
	width := min(len(a), len(b))
	return a[len(a)-width:], b[len(b)-width:]
}
