package electro

import (
	"context"
	"math"

	"dualplace/internal/parallel"
	"dualplace/placer/internal/netlist"
)

// A forecast follows the schedule of OpenROAD's global placer. The penalty is that placer's density weight without
// its unit: what the density term adds to the preconditioner of a mean cell, where each pin adds 1.
const (
	// flowBin is the side of that placer's bin, in sides of the area that a mean cell takes. It is the unit of length
	// here.
	flowBin = 1.35
	// The smoothing length is finalSmoothing at an overflow of finalOverflow or less, and smoothingGrowth times that at
	// an overflow of 1.
	finalSmoothing, smoothingGrowth = 0.8, 200
	finalOverflow                   = 0.1
	// overflowPeriod is the number of steps between measurements of the overflow.
	overflowPeriod = 4

	// The penalty starts at firstPenalty divided by the number of cells, and grows by the factor penaltyGrowth in each
	// step.
	firstPenalty, penaltyGrowth = 0.01, 1.05
	// A filler of a mean cell's area responds to a force as a cell with 1.2 pins does.
	fillerPins = 1.2
)

// pass is one run of the flow's placer. It starts with wireOnlySteps without the density penalty, which would
// otherwise tear groups of cells apart before they have found their side of the core. It ends at lastPenalty.
type pass struct {
	wireOnlySteps float32
	lastPenalty   float64
}

// passOf picks the pass. Before the ports are placed the cells have further to travel, and only need to show where
// the ports go. A fast pass ends when the wirelength has nearly converged.
func passOf(ports Ports, fast bool) pass {
	switch {
	case ports == PortsIgnored && fast:
		return pass{wireOnlySteps: 130, lastPenalty: 0.02}
	case ports == PortsIgnored:
		return pass{wireOnlySteps: 130, lastPenalty: 0.1}
	case fast:
		return pass{wireOnlySteps: 60, lastPenalty: 2}
	}
	return pass{wireOnlySteps: 60, lastPenalty: 12}
}

// fieldPeriod is the number of steps for which a fast pass reuses one solution of the field. A weak field moves
// bodies slowly.
func fieldPeriod(penalty float64) int {
	switch {
	case penalty < 0.003:
		return 4
	case penalty < 0.1:
		return 2
	}
	return 1
}

// forecast is the state of one Forecast.
type forecast struct {
	*Solver
	ports Ports
	// cellArea is the area of the mean cell, and unit the side of the flow's bin.
	cellArea, unit float32
	// overflow is the share of the cells' area that is above the capacity of its bins.
	overflow float32
	// moved is the squared length of the last move, and step the current step length.
	moved, step, stepCount float32
}

// Forecast places the cells of a System from NewFlatSystem around the layout's macros, as a flow's global placer
// will. Unlike Run, it lets fillers lag and cells get stuck behind macros. It takes about 450 steps.
// Ports do not follow: they stay, or are ignored and then assigned.
// A fast forecast takes 0.6 of the time, and is about 1% further from the flow.
// onOverflow, if set, is told the overflow every few steps, and may Rewire.
func (s *Solver) Forecast(ctx context.Context, l *netlist.Layout, ports Ports, fast bool, onOverflow func(overflow float32)) {
	s.begin(l, Schedule{})
	clear(s.fieldForce)
	area, cells := s.ClusterArea(), float64(len(s.Area))
	f := forecast{Solver: s, ports: ports, cellArea: area / float32(cells), overflow: 1}
	f.unit = flowBin * float32(math.Sqrt(float64(f.cellArea)))
	f.step = f.unit
	plan := passOf(ports, fast)
	for f.stepCount < plan.wireOnlySteps && ctx.Err() == nil {
		f.pullWires(l)
		f.advanceAll(l, 0)
	}
	for step, penalty := 0, firstPenalty/cells; penalty < plan.lastPenalty && ctx.Err() == nil; step++ {
		solves := !fast || step%fieldPeriod(penalty) == 0
		measures := solves && step%overflowPeriod == 0
		// The wires and the field share no data, as long as the wires go by the overflow of an earlier step.
		overflow := f.overflow
		parallel.Each(max(s.ForecastThreads, 1), 2, func(_, part int) {
			if part == 0 {
				f.pullWires(l)
			} else if solves {
				s.spreadClusters(l, false)
				if measures {
					overflow = s.overflowArea() / area
				}
				s.spreadFillers(l)
				s.solveField()
				s.gatherField()
			}
		})
		f.advanceAll(l, float32(penalty))
		f.overflow = overflow
		if measures && onOverflow != nil {
			onOverflow(overflow)
		}
		penalty *= penaltyGrowth
	}
	if ports != PortsStay {
		s.AssignPorts(l)
	}
}

// pullWires computes the gradient of the wires, which are smoothed the more the higher the overflow is.
func (f *forecast) pullWires(l *netlist.Layout) {
	spread := float64(min(max(f.overflow, finalOverflow), 1)-finalOverflow) / (1 - finalOverflow)
	f.smoothing = max(finalSmoothing*f.unit*float32(math.Pow(smoothingGrowth, spread)), f.bin/2)
	f.computeWireGradient(l, f.ports == PortsIgnored)
}

// advanceAll is a step of Nesterov's method. Its length is the inverse of the curvature measured over the last step,
// and at most doubles.
func (f *forecast) advanceAll(l *netlist.Layout, penalty float32) {
	f.momentum = f.stepCount / (f.stepCount + 3)
	f.stepCount++
	f.densityWeight = 2 * penalty / (f.cellArea * f.unit)
	if change := f.setDirections(f.clusterPins, 1, penalty/f.cellArea); change > 0 && f.moved > 0 {
		f.step = min(float32(math.Sqrt(float64(f.moved/change))), 2*f.step, 2*f.smoothing)
	}
	f.moved = f.advanceClusters(l, f.step)
	if penalty > 0 {
		f.advanceFillers(l, max(fillerPins/(f.cellArea*f.step), fieldCurvature*f.densityWeight))
	}
}
