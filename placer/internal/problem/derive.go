package problem

import "slices"

// WithoutCells is the paper's view of a design: its macros and terminals alone.
func WithoutCells(p *Problem) *Problem {
	q := *p
	q.Cells, q.CellPins, q.Nets, q.Regions = nil, nil, nil, slices.Clone(p.Regions)
	q.Timing = nil // It goes with the nets pin for pin.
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
