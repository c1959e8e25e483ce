package electro

import (
	"math"
	"slices"

	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

type (
	vec = netlist.Vec
	box = netlist.Box
)

const (
	// binsPerCluster sets the size of the density grid. Higher: finer spreading; lower: faster steps.
	binsPerCluster = 0.8
	// binsPerMacro takes its place in a design without cells.
	binsPerMacro = 6
	// The flat level has fewer bins for each cell, but at least minFlatBins on the core. Its fillers have an area of
	// flatFillerBins bins or more.
	binsPerCell    = 0.17
	minFlatBins    = 128 * 128
	flatFillerBins = 2.5

	maxBinsPerSide = 512
	// minHalf is the least half side of a patch, in bins. A patch must be wider than a bin, or the force on it would
	// jump from bin to bin.
	minHalf = 0.6
)

// System is a netlist prepared for placement. It is read-only, and Solvers can share it.
type System struct {
	*netlist.Netlist
	// fixed is the share of each bin that obstacles take, and bin the side of a square with a bin's area.
	fixed *netlist.Grid
	bin   float32
	// patches has the size and density of the clusters, then of the fillers.
	patches    []simd.Patch
	fillerArea float32

	// The nets as simd.Pull takes them. The points are the clusters, the anchors, and then the ports.
	start, pins []int32
	weights     []float32
	largestNet  int
	// freeNets has the net of each port.
	freeNets []int32
	// clusterWire and macroWire sum the net weights on each cluster and macro, with large nets discounted. They bound
	// the curvature of the wirelength.
	clusterWire, macroWire []float32
	// macroPinMoment sums the net weights times the squared pin offsets. It bounds the curvature in the mirror
	// variables.
	macroPinMoment []vec
	// clusterPins is clusterWire with the large nets at their full weight, and at least 1.
	clusterPins []float32
	// wirePerArea is the net weight per unit of movable area. It scales the density weight to the design.
	wirePerArea float32
}

// NewSystem picks the grid and the fillers for n.
func NewSystem(n *netlist.Netlist) *System { return newSystem(n, binsPerCluster, 1) }

// NewFlatSystem is NewSystem for a netlist of single cells, which are too many to have a bin each.
func NewFlatSystem(n *netlist.Netlist) *System {
	fewest := minFlatBins * n.ClusterArea() / n.Core().Area() / float32(len(n.Area))
	return newSystem(n, min(max(binsPerCell, fewest), binsPerCluster), flatFillerBins)
}

func newSystem(n *netlist.Netlist, binsPerBody, fillerBins float32) *System {
	s := &System{Netlist: n}
	clusterArea := n.ClusterArea()
	s.makeGrid(clusterArea, binsPerBody)
	s.makePatches(clusterArea, fillerBins)
	s.makeWires()

	wires, area := s.clusterWire, clusterArea
	if len(n.Area) == 0 {
		wires, area = s.macroWire, n.MacroArea()
	}
	var wire float32
	for _, w := range wires {
		wire += w
	}
	s.wirePerArea = max(wire, 1) / max(area, 1e-3)
	return s
}

// makeGrid picks bins that are about square. The Poisson solver needs a power of two for the rows, and a multiple of
// four for the columns.
func (s *System) makeGrid(clusterArea, binsPerBody float32) {
	binArea := s.Core().Area()
	if len(s.Area) > 0 {
		binArea = clusterArea / float32(len(s.Area)) / binsPerBody
	} else if len(s.Macros) > 0 {
		binArea = s.MacroArea() / float32(len(s.Macros)) / binsPerMacro
	}
	// A nearly empty core must not make the grid cost more than the bodies do.
	const minBins = 256
	maxBins := 4096 + 5*float32(len(s.Area)+len(s.Macros))
	binArea = min(max(binArea, s.Core().Area()/maxBins), s.Core().Area()/minBins)
	side := math.Sqrt(float64(binArea))
	rows := min(1<<max(int(math.Round(math.Log2(float64(s.Size.Y)/side))), 2), maxBinsPerSide)
	columns := min(4*max(int(math.Round(float64(s.Size.X)/side/4)), 1), maxBinsPerSide)
	s.fixed = s.Taken(columns, rows, len(s.Area) == 0)
	s.bin = float32(math.Sqrt(float64(s.fixed.Bin.X * s.fixed.Bin.Y)))
}

// makePatches makes a square of charge for each cluster, and divides the spare area into fillers of up to three
// bins.
func (s *System) makePatches(clusterArea, fillerBins float32) {
	binArea := s.bin * s.bin
	add := func(area float32) {
		half := min(max(float32(math.Sqrt(float64(area/binArea)))/2, minHalf), simd.MaxHalf)
		s.patches = append(s.patches, simd.Patch{Half: half, Density: area / binArea / (4 * half * half)})
	}
	for _, area := range s.Area {
		add(area)
	}
	spare := s.Core().Area() - s.fixed.Sum(s.Core())*binArea - s.MacroArea() - clusterArea
	if spare < binArea {
		return
	}
	s.fillerArea = min(max(spare/float32(len(s.Area)+len(s.Macros)+1), fillerBins*binArea), 3*binArea)
	count := int(math.Ceil(float64(spare / s.fillerArea)))
	s.fillerArea = spare / float32(count)
	for range count {
		add(s.fillerArea)
	}
}

// makeWires lays the nets out for simd.Pull, and sums their weights on each body.
func (s *System) makeWires() {
	clusters := len(s.Area)
	s.clusterWire = make([]float32, clusters)
	s.macroWire = make([]float32, len(s.Macros))
	s.macroPinMoment = make([]vec, len(s.Macros))
	for _, pseudoNet := range s.PseudoNets {
		if pseudoNet.OnMacro {
			s.macroWire[pseudoNet.Index] += pseudoNet.Weight * pseudoNetSlope / 2
		} else {
			s.clusterWire[pseudoNet.Index] += pseudoNet.Weight * pseudoNetSlope / 2
		}
	}
	s.clusterPins = slices.Clone(s.clusterWire)
	s.start = make([]int32, 1, len(s.Start))
	s.pins = make([]int32, 0, len(s.Pins))
	for index, net := range s.Nets {
		pins := s.PinsOf(index)
		s.pins = append(s.pins, pins...)
		if net.Free {
			s.pins = append(s.pins, int32(clusters+len(s.Anchors)+len(s.freeNets)))
			s.freeNets = append(s.freeNets, int32(index))
		}
		s.start = append(s.start, int32(len(s.pins)))
		s.weights = append(s.weights, net.Weight)
		s.largestNet = max(s.largestNet, len(pins)+1)
		// A pin of a large net is seldom on the net's bounding box, so it feels only a part of the weight.
		w := net.Weight * min(3/float32(len(pins)+1), 1)
		for _, pin := range pins {
			if int(pin) < clusters {
				s.clusterWire[pin] += w
				s.clusterPins[pin] += net.Weight
			} else if a := s.Anchors[int(pin)-clusters]; a.Macro != netlist.Fixed {
				s.macroWire[a.Macro] += w
				s.macroPinMoment[a.Macro].X += w * a.X * a.X
				s.macroPinMoment[a.Macro].Y += w * a.Y * a.Y
			}
		}
	}
	for c, pins := range s.clusterPins {
		s.clusterPins[c] = max(pins, 1)
	}
}

// Bin is the side of a bin: the finest detail that the field sees.
func (s *System) Bin() float32 { return s.bin }
