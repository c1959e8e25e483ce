package estimate

import (
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

// In OpenROAD's timing-driven placement, the most critical 10% of nets get weights from 1 to 5.
const criticalNetShare, maxNetWeight = 0.1, 5

// reweightOverflows are the density overflows at which OpenROAD's global placer updates those weights.
var reweightOverflows = []float32{0.64, 0.2}

// timingDriven returns the callback for Solver.Forecast that weights the critical nets each time the overflow falls
// to the next of reweightOverflows. It is nil for a problem without timing.
func (e *Estimator) timingDriven(solver *electro.Solver, l *netlist.Layout) func(overflow float32) {
	if e.TimingGraph() == nil {
		return nil
	}
	pending := reweightOverflows
	weighted := &netlist.Netlist{}
	return func(overflow float32) {
		if len(pending) == 0 || overflow > pending[0] {
			return
		}
		pending = pending[1:]
		timer := e.timer()
		defer e.timers.Put(timer)
		timer.Update(l, nil)
		nets, slacks := timer.WorstNets(criticalNetShare)
		if len(nets) == 0 || slacks[0] == slacks[len(nets)-1] {
			return
		}
		// Criticality is linear in slack: 1 for the worst net, and 0 for the last of the critical ones.
		criticality := make([]float32, len(nets))
		for i, slack := range slacks {
			criticality[i] = (slacks[len(nets)-1] - slack) / (slacks[len(nets)-1] - slacks[0])
		}
		flat := e.levels.Flat.Netlist
		netlist.NewOverlay(flat, e.model.Wires(nets, flat.Area)).Apply(weighted, criticality, maxNetWeight-1)
		solver.Rewire(weighted)
	}
}
