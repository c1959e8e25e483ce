package electro

import (
	"context"
	"math"

	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

// A schedule moves the density weight and the smoothing length geometrically between a hot end, at temperature 1,
// and a cold end, at temperature 0. The smoothing length is the distance from a net's bounding box within which pins
// share the net's pull.
const (
	// coldDensityWeight is in units of System.wirePerArea per bin. Higher: a more even density; lower: shorter wires.
	coldDensityWeight = 3
	// coldSmoothing is in bins. Higher: larger stable steps; lower: closer to the true wirelength.
	coldSmoothing = 1.5
)

// scheduleShape is the hot end of a schedule, with the side of the core in place of the bin. A run's momentum is
// 1-damping/steps.
type scheduleShape struct{ hotDensityWeight, hotSmoothing, damping float32 }

var (
	// searchShape lets groups of cells pass through each other, which finds short wires.
	searchShape = scheduleShape{hotDensityWeight: 0.05, hotSmoothing: 0.5, damping: 6}
	// predictionShape is more strongly damped. It is a fast substitute for Forecast on clusters.
	predictionShape = scheduleShape{hotDensityWeight: 0.03, hotSmoothing: 0.25, damping: 10}
)

const (
	// These bound the curvature of the wirelength, times the smoothing length, and of the density penalty. A step is the
	// inverse of the curvature. Higher: more stable; lower: faster convergence.
	wireCurvature, fieldCurvature = 3, 1.5
	// A pseudo-net's pull grows linearly with distance, and is full from smoothing/pseudoNetSlope on.
	pseudoNetSlope = 4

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
	// WireDiscount is the share by which the pull of the nets on moving macros is reduced.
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
	// With ForecastThreads of 2 or more, Forecast computes the wires and the field side by side. The result is the same.
	ForecastThreads int

	poisson              *poisson
	staticDensity        *netlist.Grid // the density of what does not move in this run
	potential            *netlist.Grid
	fieldX, fieldY       *netlist.Grid
	patches              []simd.Patch
	fieldForce, velocity []vec // of the clusters, then the fillers
	direction            []vec // of the clusters

	// points has the clusters, anchors and ports, and wireGradient the gradient at each, as simd.Pull takes them.
	points, wireGradient, scratch []simd.Quad
	macros                        []macroState
	ports                         portWork

	scheduleShape                      scheduleShape
	densityWeight, smoothing, momentum float32
	// pressure is the potential summed over the last steps of the last run, which evens out its oscillation.
	pressure      *netlist.Grid
	pressureScale float32
}

// NewSolver allocates a workspace for s.
func NewSolver(s *System) *Solver {
	grid := func() *netlist.Grid { return netlist.NewGrid(s.Size, s.fixed.Columns, s.fixed.Rows) }
	points := len(s.Area) + len(s.Anchors) + len(s.freeNets)
	return &Solver{
		System:        s,
		scheduleShape: searchShape,
		poisson:       newPoisson(s.fixed.Columns, s.fixed.Rows, float64(s.fixed.Bin.X), float64(s.fixed.Bin.Y)),
		pressure:      grid(),
		staticDensity: grid(),
		potential:     grid(),
		fieldX:        grid(),
		fieldY:        grid(),
		patches:       append([]simd.Patch(nil), s.patches...),
		fieldForce:    make([]vec, len(s.patches)),
		velocity:      make([]vec, len(s.patches)),
		direction:     make([]vec, len(s.Area)),
		points:        make([]simd.Quad, points),
		wireGradient:  make([]simd.Quad, points),
		scratch:       make([]simd.Quad, 2*s.largestNet),
		macros:        make([]macroState, len(s.Macros)),
	}
}

// Run moves the layout along the schedule, or as far as it gets before ctx ends.
func (s *Solver) Run(ctx context.Context, l *netlist.Layout, plan Schedule) {
	s.begin(l, plan)
	clear(s.pressure.Values)
	averaged := min(plan.Steps, pressureSteps)
	s.scheduleShape = searchShape
	if plan.Predict {
		s.scheduleShape = predictionShape
	}
	const minMomentum, maxMomentum = 0.8, 0.98
	s.momentum = min(max(1-s.scheduleShape.damping/float32(plan.Steps), minMomentum), maxMomentum)
	for step := range plan.Steps {
		if ctx.Err() != nil {
			break
		}
		progress := float32(step) / float32(max(plan.Steps-1, 1))
		temperature := plan.From + (plan.To-plan.From)*progress
		s.setTemperature(temperature)
		if plan.Ports == PortsFollow && step%portPeriod == 0 {
			s.assignPorts(l)
		}
		s.computeWireGradient(l, plan.Ports == PortsIgnored)
		s.spreadClusters(l, plan.MoveMacros)
		s.spreadFillers(l)
		s.solveField()
		s.gatherField()
		if step >= plan.Steps-averaged {
			simd.Add(s.pressure.Values, s.potential.Values)
			s.pressureScale = s.densityWeight / float32(averaged)
		}
		s.moveClustersAndFillers(l)
		if plan.MoveMacros {
			s.moveMacros(l, plan, progress)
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
	rewired.Netlist = n
	rewired.weights = make([]float32, 0, len(n.Nets))
	rewired.freeNets = nil
	rewired.makeWires()
	s.System = &rewired
}

// begin resets what the last run left behind.
func (s *Solver) begin(l *netlist.Layout, plan Schedule) {
	clear(s.velocity)
	s.resetMacros(l, plan)
	s.setStaticDensity(l, !plan.MoveMacros)
	s.placeAnchors(l)
}

// setTemperature sets the density weight and the smoothing length.
func (s *Solver) setTemperature(temperature float32) {
	interpolate := func(cold, hot float32) float32 {
		return cold * float32(math.Pow(float64(hot/cold), float64(temperature)))
	}
	side := (s.Size.X + s.Size.Y) / 2
	s.densityWeight = s.wirePerArea * interpolate(coldDensityWeight/s.bin, s.scheduleShape.hotDensityWeight/side)
	s.smoothing = interpolate(coldSmoothing*s.bin, s.scheduleShape.hotSmoothing*side)
}

// computeWireGradient sets s.wireGradient from the nets and the clusters' pseudo-nets.
func (s *Solver) computeWireGradient(l *netlist.Layout, ignorePorts bool) {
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
	clear(s.wireGradient)
	simd.Pull(s.points, s.wireGradient, s.start, s.pins, s.weights, s.smoothing, s.scratch)
	for _, pseudoNet := range s.PseudoNets {
		if !pseudoNet.OnMacro {
			g := s.pseudoNetGradient(pseudoNet, l)
			s.wireGradient[pseudoNet.Index][0] += g.X
			s.wireGradient[pseudoNet.Index][1] += g.Y
		}
	}
}

// pseudoNetGradient is the gradient of a pseudo-net's smoothed cost with respect to the position of its body.
func (s *Solver) pseudoNetGradient(t netlist.PseudoNet, l *netlist.Layout) vec {
	toZone := s.Stretch(t, l)
	slope := func(distance float32) float32 {
		return -t.Weight * min(max(pseudoNetSlope*distance/s.smoothing, -1), 1)
	}
	return vec{X: slope(toZone.X), Y: slope(toZone.Y)}
}
