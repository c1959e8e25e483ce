package electro

import (
	"context"
	"math"

	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

// The schedule's ends. The field's weight counts in wire per area, over a length; reach is the length within which
// the pins of a net share its pull. Lengths are bins at temperature 0, and sides of the core at temperature 1.
const (
	coldWeight = 3
	coldReach  = 1.5
)

// temper is the hot end of a schedule. Momentum is lost damping times over in a run.
type temper struct{ hotWeight, hotReach, damping float32 }

var (
	// fluid lets groups of cells pass through each other, which finds short wires.
	fluid = temper{hotWeight: 0.05, hotReach: 0.5, damping: 6}
	// viscous is a quick stand-in for Forecast, on clusters.
	viscous = temper{hotWeight: 0.03, hotReach: 0.25, damping: 10}
)

const (
	// Bounds on the curvature of the wires (over reach) and of the field, within Nesterov's limit of stability.
	wireCurve, fieldCurve = 3, 1.5
	// A tether pulls with all its weight from reach/tetherSlope on.
	tetherSlope = 4

	portPeriod    = 8  // steps between assignments of the free IO pins
	pressureSteps = 16 // last steps of a run over which the pressure is averaged
)

// Ports says what a run does with the free IO pins.
type Ports uint8

// The ways to treat free IO pins.
const (
	PortsFollow  Ports = iota // move to the slots nearest their nets
	PortsIgnored              // do not pull, and are assigned at the end
	PortsStay                 // stay where the layout has them
)

// Schedule is one run. Temperature 1 lets the wires pull everything into a clump; at temperature 0 the density is even.
type Schedule struct {
	From, To   float32
	Steps      int
	MoveMacros bool
	// WireDiscount is the share of their wires' pull that moving macros do not feel.
	WireDiscount float32
	// Mirror lets moving macros change their mirrors; Undecided starts each with its pins at the centre.
	Mirror, Undecided bool
	Ports             Ports
	// Predict asks for the cell placement that a flow will find, not for the best.
	Predict bool
	// Between, if set, is called after each step. It may exchange and mirror moving macros.
	Between func(step int, temperature float32)
}

// Solver is the workspace of one run at a time.
type Solver struct {
	*System
	poisson        *poisson
	still          *netlist.Grid // the density of what does not move in this run
	potential      *netlist.Grid
	fieldX, fieldY *netlist.Grid
	patches        []simd.Patch
	push, speed    []vec // of the clusters, then the fillers
	direction      []vec // of the clusters

	points, pull, scratch []simd.Quad
	macros                []macroState
	ports                 portWork

	temper                  temper
	weight, reach, momentum float32
	// pressure is the potential summed over the end of the last run, which evens out its ringing.
	pressure      *netlist.Grid
	pressureScale float32
}

// NewSolver allocates a workspace for s.
func NewSolver(s *System) *Solver {
	grid := func() *netlist.Grid { return netlist.NewGrid(s.Size, s.fixed.Columns, s.fixed.Rows) }
	points := len(s.Area) + len(s.Anchors) + len(s.freeNets)
	return &Solver{
		System: s, temper: fluid,
		poisson:  newPoisson(s.fixed.Columns, s.fixed.Rows, float64(s.fixed.Bin.X), float64(s.fixed.Bin.Y)),
		pressure: grid(), still: grid(), potential: grid(), fieldX: grid(), fieldY: grid(),
		patches: append([]simd.Patch(nil), s.patches...),
		push:    make([]vec, len(s.patches)), speed: make([]vec, len(s.patches)), direction: make([]vec, len(s.Area)),
		points: make([]simd.Quad, points), pull: make([]simd.Quad, points), scratch: make([]simd.Quad, 2*s.largestNet),
		macros: make([]macroState, len(s.Macros)),
	}
}

// Run moves the layout along the schedule, or as far as it gets before ctx ends.
func (s *Solver) Run(ctx context.Context, l *netlist.Layout, plan Schedule) {
	s.begin(l, plan)
	clear(s.pressure.Values)
	averaged := min(plan.Steps, pressureSteps)
	if s.temper = fluid; plan.Predict {
		s.temper = viscous
	}
	s.momentum = min(max(1-s.temper.damping/float32(plan.Steps), 0.8), 0.98)
	for step := range plan.Steps {
		if ctx.Err() != nil {
			break
		}
		done := float32(step) / float32(max(plan.Steps-1, 1))
		temperature := plan.From + (plan.To-plan.From)*done
		s.setTemperature(temperature)
		if plan.Ports == PortsFollow && step%portPeriod == 0 {
			s.assignPorts(l)
		}
		s.pullWires(l, plan.Ports == PortsIgnored)
		s.spreadClusters(l, plan.MoveMacros)
		s.spreadFillers(l)
		s.solveField()
		s.gatherField()
		if step >= plan.Steps-averaged {
			simd.Add(s.pressure.Values, s.potential.Values)
			s.pressureScale = s.weight / float32(averaged)
		}
		s.moveSmallBodies(l)
		if plan.MoveMacros {
			s.moveMacros(l, plan, done)
		}
		if plan.Between != nil {
			plan.Between(step, temperature)
		}
		if plan.MoveMacros {
			s.placeAnchors(l)
		}
	}
	if plan.Ports != PortsStay {
		s.AssignPorts(l)
	}
}

// Rewire gives the solver other nets on the same clusters, anchors and ports, none larger than before. It may be
// called between the steps of a run. Setting System undoes it.
func (s *Solver) Rewire(n *netlist.Netlist) {
	rewired := *s.System
	rewired.Netlist, rewired.weights, rewired.freeNets = n, make([]float32, 0, len(n.Nets)), nil
	rewired.makeWires()
	s.System = &rewired
}

// begin forgets the last run.
func (s *Solver) begin(l *netlist.Layout, plan Schedule) {
	clear(s.speed)
	s.wakeMacros(l, plan)
	s.freeze(l, !plan.MoveMacros)
	s.placeAnchors(l)
}

func (s *Solver) setTemperature(temperature float32) {
	between := func(cold, hot float32) float32 {
		return cold * float32(math.Pow(float64(hot/cold), float64(temperature)))
	}
	side := (s.Size.X + s.Size.Y) / 2
	s.weight = s.wirePerArea * between(coldWeight/s.bin, s.temper.hotWeight/side)
	s.reach = between(coldReach*s.bin, s.temper.hotReach*side)
}

// pullWires leaves the gradient of the wires and the clusters' tethers in s.pull.
func (s *Solver) pullWires(l *netlist.Layout, ignorePorts bool) {
	for c, p := range l.Clusters {
		s.points[c] = simd.Point(p.X, p.Y)
	}
	ports := s.points[len(s.Area)+len(s.Anchors):]
	for i, p := range l.Ports {
		ports[i] = simd.Point(p.X, p.Y)
		if ignorePorts {
			ports[i] = simd.Nothing
		}
	}
	clear(s.pull)
	simd.Pull(s.points, s.pull, s.start, s.pins, s.weights, s.reach, s.scratch)
	for _, t := range s.PseudoNets {
		if !t.OnMacro {
			g := s.tetherGradient(t, l)
			s.pull[t.Index][0] += g.X
			s.pull[t.Index][1] += g.Y
		}
	}
}

func (s *Solver) tetherGradient(t netlist.PseudoNet, l *netlist.Layout) vec {
	way := s.Stretch(t, l)
	pull := func(distance float32) float32 { return -t.Weight * min(max(tetherSlope*distance/s.reach, -1), 1) }
	return vec{X: pull(way.X), Y: pull(way.Y)}
}
