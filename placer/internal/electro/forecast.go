package electro

import (
	"context"
	"math"

	"dualplace/placer/internal/netlist"
)

// A forecast follows the schedule of OpenROAD's global placer. The penalty is that placer's
// weight of the field, made free of units: it is the mass that the field adds to a mean cell, in pins.
const (
	// The unit of length is that placer's bin, whose side is so many sides of the mean cell's room.
	flowBin = 1.35
	// The reach of the wires when the overflow is all but gone, and the factor by which it grows up to overflow 1.
	settledReach, reachGrowth = 0.8, 200
	settledOverflow           = 0.1
	overflowPeriod            = 4

	// The penalty starts at firstCharge over the number of cells, and grows by a factor in each step.
	firstCharge, penaltyGrowth = 0.01, 1.05
	// A filler of a mean cell's area is as hard to move as a cell with so many pins.
	fillerPins = 1.2
)

// pass is one run of the flow's placer. The wires pull alone in its idle steps: a field that acts sooner tears
// groups apart before they have found their side.
type pass struct {
	idleSteps   float32
	lastPenalty float64
}

// passOf is the pass that treats the ports so. The one before they are placed has further to travel, and only needs
// to show where they go. A fast pass ends where the length of the wires has all but settled.
func passOf(ports Ports, fast bool) pass {
	switch {
	case ports == PortsIgnored && fast:
		return pass{idleSteps: 130, lastPenalty: 0.02}
	case ports == PortsIgnored:
		return pass{idleSteps: 130, lastPenalty: 0.1}
	case fast:
		return pass{idleSteps: 60, lastPenalty: 2}
	}
	return pass{idleSteps: 60, lastPenalty: 12}
}

// fieldPeriod is the steps for which one solution of the field serves a fast pass. A weak field moves bodies slowly.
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
	ports                    Ports
	cellArea, unit, overflow float32
	// moved is the squared length of the last move, and age the number of moves.
	moved, step, age float32
}

// Forecast places the cells of a System from NewFlatSystem around the layout's macros, as a flow's global placer
// will. Unlike Run, it lets fillers lag and cells get stuck behind macros. It takes about 450 steps.
// Ports do not follow: they stay, or are ignored and then assigned.
// A fast forecast takes 0.6 of the time, and is about 1% further from the flow.
// watch, if set, is told the overflow every few steps, and may Rewire.
func (s *Solver) Forecast(ctx context.Context, l *netlist.Layout, ports Ports, fast bool, watch func(overflow float32)) {
	s.begin(l, Schedule{})
	clear(s.push)
	area, cells := s.ClusterArea(), float64(len(s.Area))
	f := forecast{Solver: s, ports: ports, cellArea: area / float32(cells), overflow: 1}
	f.unit = flowBin * float32(math.Sqrt(float64(f.cellArea)))
	f.step = f.unit
	plan := passOf(ports, fast)
	for f.age < plan.idleSteps && ctx.Err() == nil {
		f.advanceAll(l, 0)
	}
	for step, penalty := 0, firstCharge/cells; penalty < plan.lastPenalty && ctx.Err() == nil; step++ {
		if !fast || step%fieldPeriod(penalty) == 0 {
			s.spreadClusters(l, false)
			if step%overflowPeriod == 0 {
				if f.overflow = s.overflowArea() / area; watch != nil {
					watch(f.overflow)
				}
			}
			s.spreadFillers(l)
			s.solveField()
			s.gatherField()
		}
		f.advanceAll(l, float32(penalty))
		penalty *= penaltyGrowth
	}
	if ports != PortsStay {
		s.AssignPorts(l)
	}
}

// advanceAll is a step of Nesterov's method. Its length is the inverse of the curvature that the last step met.
func (f *forecast) advanceAll(l *netlist.Layout, penalty float32) {
	spread := float64(min(max(f.overflow, settledOverflow), 1)-settledOverflow) / (1 - settledOverflow)
	f.reach = max(settledReach*f.unit*float32(math.Pow(reachGrowth, spread)), f.bin/2)
	f.momentum = f.age / (f.age + 3)
	f.age++
	f.pullWires(l, f.ports == PortsIgnored)
	f.weight = 2 * penalty / (f.cellArea * f.unit)
	if change := f.steer(f.clusterPins, 1, penalty/f.cellArea); change > 0 && f.moved > 0 {
		f.step = min(float32(math.Sqrt(float64(f.moved/change))), 2*f.step, 2*f.reach)
	}
	f.moved = f.advanceClusters(l, f.step)
	if penalty > 0 {
		f.advanceFillers(l, max(fillerPins/(f.cellArea*f.step), fieldCurve*f.weight))
	}
}
