package timing

import (
	"slices"

	"dualplace/internal/circuit"
)

// table is an NLDM table that gives a delay and a slew in one look-up. Its axes are those of a circuit.Table, with at
// least two points each.
type table struct {
	x, y   []float32
	values []delaySlew
}

type delaySlew struct{ delay, slew float32 }

// tabulate makes a table of a function, at the union of the grid points of the source tables.
func tabulate(f func(x, y float32) delaySlew, sources ...*circuit.Table) *table {
	t := &table{}
	for _, source := range sources {
		if source != nil && len(source.X) > 1 {
			t.x = append(t.x, source.X...)
		}
		if source != nil && len(source.Y) > 1 {
			t.y = append(t.y, source.Y...)
		}
	}
	t.x, t.y = mergeAxis(t.x), mergeAxis(t.y)
	t.values = make([]delaySlew, 0, len(t.x)*len(t.y))
	for _, x := range t.x {
		for _, y := range t.y {
			t.values = append(t.values, f(x, y))
		}
	}
	return t
}

// mergeAxis sorts the points of an axis, removes duplicates, and keeps at most maxPoints of them.
func mergeAxis(axis []float32) []float32 {
	const maxPoints = 64 // Higher: more exact tables, slower look-ups.
	if len(axis) == 0 {
		return []float32{0, 1}
	}
	slices.Sort(axis)
	axis = slices.Compact(axis)
	thinned := make([]float32, min(len(axis), maxPoints))
	for i := range thinned {
		thinned[i] = axis[i*(len(axis)-1)/(len(thinned)-1)]
	}
	return thinned
}

// worstTable returns the table of the largest delay and the largest slew of some arcs, for one output edge.
func worstTable(arcs []*circuit.Arc, edge int, derate float32) *table {
	var sources []*circuit.Table
	for _, a := range arcs {
		sources = append(sources, a.Delay[edge], a.Slew[edge])
	}
	return tabulate(func(x, y float32) delaySlew {
		// never is minus infinity.
		worst := delaySlew{never, 0}
		for _, a := range arcs {
			worst.delay = max(worst.delay, derate*a.Delay[edge].At(x, y))
			if a.Slew[edge] != nil {
				worst.slew = max(worst.slew, a.Slew[edge].At(x, y))
			}
		}
		return worst
	}, sources...)
}

// at interpolates bilinearly, and extrapolates outside the table.
func (t *table) at(x, y float32) delaySlew {
	i, u := locate(t.x, x)
	j, v := locate(t.y, y)
	k := i*len(t.y) + j
	low := t.values[k : k+2]
	high := t.values[k+len(t.y) : k+len(t.y)+2]
	d0 := low[0].delay + v*(low[1].delay-low[0].delay)
	d1 := high[0].delay + v*(high[1].delay-high[0].delay)
	s0 := low[0].slew + v*(low[1].slew-low[0].slew)
	s1 := high[0].slew + v*(high[1].slew-high[0].slew)
	return delaySlew{d0 + u*(d1-d0), s0 + u*(s1-s0)}
}

// locate returns the interval of an axis that holds v, or the nearest one, and the fraction of the way through it at
// which v lies.
func locate(axis []float32, v float32) (low int, fraction float32) {
	// Counting all points is faster than a search that stops early, whose branch the processor cannot predict.
	for _, point := range axis[1 : len(axis)-1] {
		if v >= point {
			low++
		}
	}
	return low, (v - axis[low]) / (axis[low+1] - axis[low])
}

// slope returns the derivatives of the delay and the slew by the load, over the middle of the load axis.
func (t *table) slope(slew float32) delaySlew {
	light := t.y[(len(t.y)-1)/3]
	heavy := t.y[len(t.y)-1-len(t.y)/4]
	a := t.at(slew, light)
	b := t.at(slew, heavy)
	return delaySlew{max(b.delay-a.delay, 0) / (heavy - light), max(b.slew-a.slew, 0) / (heavy - light)}
}
