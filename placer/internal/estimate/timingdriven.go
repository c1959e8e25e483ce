package estimate

import (
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

// OpenROAD's timing-driven placer weighs this share of the nets, from 1 up to so much for the worst.
const drivenShare, drivenWeight = 0.1, 5

// drivenOverflows are those at which it does.
var drivenOverflows = []float32{0.64, 0.2}

// timingDriven is the step that a forecast takes as the overflow falls, to weigh the worst nets as the flow will.
// It is nil where there is no timing.
func (e *Estimator) timingDriven(solver *electro.Solver, l *netlist.Layout) func(overflow float32) {
	if e.TimingGraph() == nil {
		return nil
	}
	left, weighted := drivenOverflows, &netlist.Netlist{}
	return func(overflow float32) {
		if len(left) == 0 || overflow > left[0] {
			return
		}
		left = left[1:]
		timer := e.timer()
		defer e.timers.Put(timer)
		timer.Update(l, nil)
		nets, slacks := timer.WorstNets(drivenShare)
		if len(nets) == 0 || slacks[0] == slacks[len(nets)-1] {
			return
		}
		urgency := make([]float32, len(nets))
		for i, slack := range slacks {
			urgency[i] = (slacks[len(nets)-1] - slack) / (slacks[len(nets)-1] - slacks[0])
		}
		flat := e.levels.Flat.Netlist
		netlist.NewOverlay(flat, e.model.Wires(nets, flat.Area)).Apply(weighted, urgency, drivenWeight-1)
		solver.Rewire(weighted)
	}
}
