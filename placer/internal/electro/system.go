// Package electro places clusters and macros as charges that wires pull together and their field pushes apart.
//
// It follows ePlace (Lu et al., 2015), and departs from it in three ways. The weight of the field and the smoothing
// of the wires follow a fixed schedule, so that the results of different starts are comparable. The step comes from
// a bound on each body's curvature, with no line search. Mirrors are continuous variables that harden as it cools.
// Forecast alone keeps to the usual schedule, since its job is to predict a flow's placer.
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
	binsPerCluster = 0.8
	binsPerMacro   = 6 // where there are no clusters
	// The flat level has fewer bins and larger fillers, but no fewer than fewestFlatBins bins on the core.
	binsPerCell    = 0.17
	fewestFlatBins = 128 * 128
	flatFillerBins = 2.5

	maxBinsASide = 512
	// A patch is at least a little wider than a bin, or the field on it would jump from bin to bin.
	minHalf = 0.6
)

// System is a netlist prepared for placement. It is read-only, so many Solvers can share it.
type System struct {
	*netlist.Netlist
	fixed *netlist.Grid
	bin   float32
	// patches has the size and density of the clusters, then of the fillers.
	patches    []simd.Patch
	fillerArea float32

	// The nets as simd.Pull takes them. The points are the clusters, the anchors, and then the ports.
	start, pins []int32
	weights     []float32
	largestNet  int
	freeNets    []int32
	// The sum of net weights on each cluster and macro, and on each macro that sum times the squared pin offsets.
	clusterWire, macroWire []float32
	macroLever             []vec
	// clusterPins is clusterWire with the large nets at their full weight, and at least 1.
	clusterPins []float32
	// wirePerArea is the scale of the field's weight.
	wirePerArea float32
}

// NewSystem picks the grid and the fillers for n.
func NewSystem(n *netlist.Netlist) *System { return newSystem(n, binsPerCluster, 1) }

// NewFlatSystem is NewSystem for a netlist of single cells, which are too many to have a bin each.
func NewFlatSystem(n *netlist.Netlist) *System {
	fewest := fewestFlatBins * n.ClusterArea() / n.Core().Area() / float32(len(n.Area))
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

func (s *System) makeGrid(clusterArea, binsPerBody float32) {
	binArea := s.Core().Area()
	if len(s.Area) > 0 {
		binArea = clusterArea / float32(len(s.Area)) / binsPerBody
	} else if len(s.Macros) > 0 {
		binArea = s.MacroArea() / float32(len(s.Macros)) / binsPerMacro
	}
	// A nearly empty core must not make the grid cost more than the bodies do.
	mostBins := 4096 + 5*float32(len(s.Area)+len(s.Macros))
	binArea = min(max(binArea, s.Core().Area()/mostBins), s.Core().Area()/256)
	side := math.Sqrt(float64(binArea))
	rows := min(1<<max(int(math.Round(math.Log2(float64(s.Size.Y)/side))), 2), maxBinsASide)
	columns := min(4*max(int(math.Round(float64(s.Size.X)/side/4)), 1), maxBinsASide)
	s.fixed = s.Taken(columns, rows, len(s.Area) == 0)
	s.bin = float32(math.Sqrt(float64(s.fixed.Bin.X * s.fixed.Bin.Y)))
}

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

func (s *System) makeWires() {
	clusters := len(s.Area)
	s.clusterWire, s.macroWire = make([]float32, clusters), make([]float32, len(s.Macros))
	s.macroLever = make([]vec, len(s.Macros))
	for _, t := range s.PseudoNets {
		if t.OnMacro {
			s.macroWire[t.Index] += t.Weight * tetherSlope / 2
		} else {
			s.clusterWire[t.Index] += t.Weight * tetherSlope / 2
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
		// A pin of a large net is seldom on its box.
		w := net.Weight * min(3/float32(len(pins)+1), 1)
		for _, pin := range pins {
			if int(pin) < clusters {
				s.clusterWire[pin] += w
				s.clusterPins[pin] += net.Weight
			} else if a := s.Anchors[int(pin)-clusters]; a.Macro != netlist.Fixed {
				s.macroWire[a.Macro] += w
				s.macroLever[a.Macro].X += w * a.X * a.X
				s.macroLever[a.Macro].Y += w * a.Y * a.Y
			}
		}
	}
	for c, pins := range s.clusterPins {
		s.clusterPins[c] = max(pins, 1)
	}
}

// Bin is the side of a bin: the finest detail that the field sees.
func (s *System) Bin() float32 { return s.bin }
