package timing

import (
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// Dissolved is a Problem without the buffers that a flow will remove before it buffers the design again, as OpenROAD's
// remove_buffers does. The input net and the output net of each such buffer are merged.
type Dissolved struct {
	*problem.Problem
	// cellOf has the new index of each original cell, or none for a removed buffer.
	cellOf []int32
	// pinOfBuffer has, for each removed buffer, a pin of the merged net. Restore puts the buffer there.
	pinOfBuffer map[int32]problem.Pin
}

// Dissolve removes the movable buffers that no constraint names. It does not change p. A problem with no Timing, or
// whose libraries have no buffers to insert, is returned as it is.
func Dissolve(p *problem.Problem) Dissolved {
	// Timing is an opaque wrapper: Unseal gives the circuit inside it, and Seal wraps one.
	if p.Timing == nil || len(circuit.Unseal(p.Timing).Buffers) == 0 {
		return Dissolved{Problem: p}
	}
	root, removed := mergeNets(p)
	out := *p
	c := *circuit.Unseal(p.Timing)
	d := Dissolved{Problem: &out, cellOf: make([]int32, len(p.Cells)), pinOfBuffer: map[int32]problem.Pin{}}
	out.Timing = circuit.Seal(&c)
	out.Cells = make([]problem.Cell, 0, len(p.Cells))
	out.CellPins = nil
	for i, cell := range p.Cells {
		d.cellOf[i] = none
		if !removed[i] {
			d.cellOf[i] = int32(len(out.Cells))
			out.Cells = append(out.Cells, cell)
			if p.CellPins != nil {
				out.CellPins = append(out.CellPins, p.CellPins[i])
			}
		}
	}
	out.Regions = slices.Clone(p.Regions)
	for i, region := range p.Regions {
		out.Regions[i].Cells = nil
		for _, cell := range region.Cells {
			if !removed[cell] {
				out.Regions[i].Cells = append(out.Regions[i].Cells, int(d.cellOf[cell]))
			}
		}
	}
	d.joinNets(p, root)
	return d
}

// mergeNets marks the cells that are removable buffers, and joins the nets on their two sides by union-find. root[n] is
// the lowest of the nets that net n is merged with.
func mergeNets(p *problem.Problem) (root []int32, removed []bool) {
	c := circuit.Unseal(p.Timing)
	isBuffer := make([]bool, len(c.Cells))
	for i, cell := range c.Cells {
		_, _, isBuffer[i] = cell.BufferPins()
	}
	named := namedInstances(c.Constraints)
	root = make([]int32, len(p.Nets))
	removed = make([]bool, len(p.Cells))
	for n := range root {
		root[n] = int32(n)
	}
	find := func(n int32) int32 {
		for root[n] != n {
			root[n] = root[root[n]]
			n = root[n]
		}
		return n
	}
	firstNet := slices.Repeat([]int32{none}, len(p.Cells))
	for n, net := range p.Nets {
		for i, pin := range c.PinsOf(n) {
			at := net.Pins[i]
			if at.On != problem.OnCell || pin.Index == none || !isBuffer[c.Instances[pin.Instance].Cell] || named[pin.Instance] {
				continue
			}
			if firstNet[at.Index] == none {
				firstNet[at.Index] = int32(n)
			} else if a, b := find(firstNet[at.Index]), find(int32(n)); a != b {
				root[max(a, b)] = min(a, b)
				removed[at.Index] = true
			}
		}
	}
	for n := range root {
		root[n] = find(int32(n))
	}
	return root, removed
}

// namedInstances returns the instances that the constraints refer to. Removing one would lose its constraint.
func namedInstances(c *constraint.Constraints) map[int32]bool {
	named := map[int32]bool{}
	add := func(pins ...constraint.Pin) {
		for _, pin := range pins {
			named[pin.Instance] = true
		}
	}
	add(c.DisabledPins...)
	for _, clock := range c.Clocks {
		add(clock.Sources...)
	}
	for _, d := range slices.Concat(c.InputDelays, c.OutputDelays) {
		add(d.Pin)
	}
	for _, point := range slices.Concat(c.InnerStarts, c.InnerEnds) {
		add(point.Pin)
	}
	for _, u := range c.PinUncertainties {
		add(u.Pin)
	}
	for _, instance := range c.Protected {
		named[instance] = true
	}
	for _, e := range c.Exceptions {
		for _, through := range e.Through {
			add(through.Pins...)
		}
	}
	for _, l := range c.PinLatencies {
		add(l.Pin)
	}
	for _, constant := range c.Cases {
		add(constant.Pin)
	}
	for _, stop := range c.ClockStops {
		add(stop.Pin)
	}
	for _, d := range c.DisabledArcs {
		named[d.Instance] = true
	}
	return named
}

// joinNets builds the merged nets. Each gets the greatest weight of its original nets.
func (d *Dissolved) joinNets(old *problem.Problem, root []int32) {
	// The original nets of a merged net form a linked list that starts at its root, the one with the lowest index.
	next := slices.Repeat([]int32{none}, len(root))
	last := slices.Clone(root)
	for n, r := range root {
		if int32(n) != r {
			next[last[r]] = int32(n)
			last[r] = int32(n)
		}
	}
	from := circuit.Unseal(old.Timing)
	c := circuit.Unseal(d.Timing)
	pins := make([]problem.Pin, 0, from.Start[len(root)])
	d.Nets = make([]problem.Net, 0, len(root))
	c.Start = make([]int32, 1, len(from.Start))
	c.Pins = make([]constraint.Pin, 0, len(from.Pins))
	var buffers []int32
	for n, r := range root {
		if int32(n) != r {
			continue
		}
		first := len(pins)
		weight := 0.0
		buffers = buffers[:0]
		for part := r; part != none; part = next[part] {
			weight = max(weight, old.Nets[part].Weight)
			for i, pin := range old.Nets[part].Pins {
				if cell := pin.Index; pin.On == problem.OnCell {
					pin.Index = d.cellOf[cell]
					if pin.Index == none {
						buffers = append(buffers, cell)
						continue
					}
				}
				pins = append(pins, pin)
				c.Pins = append(c.Pins, from.PinsOf(int(part))[i])
			}
		}
		if len(pins) == first {
			continue
		}
		for _, cell := range buffers {
			d.pinOfBuffer[cell] = pins[first]
		}
		d.Nets = append(d.Nets, problem.Net{Weight: weight, Pins: slices.Clip(pins[first:])})
		c.Start = append(c.Start, int32(len(c.Pins)))
	}
	appendNets(c, from, len(root))
}

// appendNets copies the nets of one circuit, from the first given on, to another.
func appendNets(to, from *circuit.Circuit, first int) {
	for n := first; n < from.Nets(); n++ {
		to.Pins = append(to.Pins, from.PinsOf(n)...)
		to.Start = append(to.Start, int32(len(to.Pins)))
	}
}

// Restore turns the positions of the remaining cells into positions for all original cells. A removed buffer is put at
// a pin of its net.
func (d *Dissolved) Restore(cells []geom.Point, macros []geom.Placement) []geom.Point {
	if d.cellOf == nil || len(cells) != len(d.Cells) {
		return cells
	}
	all := make([]geom.Point, len(d.cellOf))
	for old, cell := range d.cellOf {
		pin := problem.Pin{Index: cell}
		if cell == none {
			pin = d.pinOfBuffer[int32(old)]
		}
		switch core := d.Core; {
		case pin.On == problem.OnCell && int(pin.Index) < len(cells):
			all[old] = cells[pin.Index]
		case pin.On == problem.OnMacro:
			all[old] = geom.Point{X: macros[pin.Index].X, Y: macros[pin.Index].Y}
		case pin.On == problem.OnTerminal:
			at := d.Terminals[pin.Index].At
			all[old] = geom.Point{X: min(max(at.X, core.X0), core.X1), Y: min(max(at.Y, core.Y0), core.Y1)}
		}
	}
	return all
}
