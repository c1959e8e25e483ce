package problem

import "slices"

// WithoutCells returns the problem without its standard cells. Nets keep their pins on macros and terminals, and are
// dropped if fewer than two remain.
func WithoutCells(p *Problem) *Problem {
	q := *p
	q.Cells, q.CellPins, q.Nets, q.Regions = nil, nil, nil, slices.Clone(p.Regions)
	q.Timing = nil // Its pins must match those of Nets, which change here.
	for _, net := range p.Nets {
		net.Pins = slices.DeleteFunc(slices.Clone(net.Pins), func(pin Pin) bool { return pin.On == OnCell })
		if len(net.Pins) > 1 {
			q.Nets = append(q.Nets, net)
		}
	}
	for i := range q.Regions {
		q.Regions[i].Cells = nil
	}
	return &q
}
