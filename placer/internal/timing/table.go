package timing

import (
	"slices"

	"dualplace/internal/circuit"
)

// table gives a delay and a slew in one look-up. Its axes are those of a circuit.Table, with at least two points.
type table struct {
	x, y   []float32
	values []delaySlew
}

type delaySlew struct{ delay, slew float32 }

// sample makes a table of a function that is bilinear between the points of the given tables.
func sample(f func(x, y float32) delaySlew, sources ...*circuit.Table) *table {
	t := &table{}
	for _, source := range sources {
		if source != nil && len(source.X) > 1 {
			t.x = append(t.x, source.X...)
		}
		if source != nil && len(source.Y) > 1 {
			t.y = append(t.y, source.Y...)
		}
	}
	t.x, t.y = distinct(t.x), distinct(t.y)
	t.values = make([]delaySlew, 0, len(t.x)*len(t.y))
	for _, x := range t.x {
		for _, y := range t.y {
			t.values = append(t.values, f(x, y))
		}
	}
	return t
}

// distinct sorts an axis, and thins it if many tables of different axes went into it.
func distinct(axis []float32) []float32 {
	const mostPoints = 64
	if len(axis) == 0 {
		return []float32{0, 1}
	}
	slices.Sort(axis)
	axis = slices.Compact(axis)
	thinned := make([]float32, min(len(axis), mostPoints))
	for i := range thinned {
		thinned[i] = axis[i*(len(axis)-1)/(len(thinned)-1)]
	}
	return thinned
}

// worstOf is the table of the worst delay and the worst slew of some arcs, for one edge of their end.
func worstOf(arcs []*circuit.Arc, edge int, derate float32) *table {
	var sources []*circuit.Table
	for _, a := range arcs {
		sources = append(sources, a.Delay[edge], a.Slew[edge])
	}
	return sample(func(x, y float32) delaySlew {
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

func (t *table) at(x, y float32) delaySlew {
	i, u := locate(t.x, x)
	j, v := locate(t.y, y)
	k := i*len(t.y) + j
	low, high := t.values[k:k+2], t.values[k+len(t.y):k+len(t.y)+2]
	d0, d1 := low[0].delay+v*(low[1].delay-low[0].delay), high[0].delay+v*(high[1].delay-high[0].delay)
	s0, s1 := low[0].slew+v*(low[1].slew-low[0].slew), high[0].slew+v*(high[1].slew-high[0].slew)
	return delaySlew{d0 + u*(d1-d0), s0 + u*(s1-s0)}
}

// locate finds the interval that holds v, or the last on its side, and v's share of the way through it.
func locate(axis []float32, v float32) (low int, share float32) {
	// Counting is quicker than a search that stops, which the processor cannot foresee.
	for _, point := range axis[1 : len(axis)-1] {
		if v >= point {
			low++
		}
	}
	return low, (v - axis[low]) / (axis[low+1] - axis[low])
}

// slope is the growth of the delay and the slew with the load, over the middle of the table.
func (t *table) slope(slew float32) delaySlew {
	light, heavy := t.y[(len(t.y)-1)/3], t.y[len(t.y)-1-len(t.y)/4]
	a, b := t.at(slew, light), t.at(slew, heavy)
	return delaySlew{max(b.delay-a.delay, 0) / (heavy - light), max(b.slew-a.slew, 0) / (heavy - light)}
}
