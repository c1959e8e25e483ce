package netlist

import "slices"

// Netlist joins clusters of cells, pins of macros and fixed points. It is not changed once built.
type Netlist struct {
	*Floor
	// Area is the area that each cluster takes: its cells' area divided by the target density.
	Area    []float32
	Anchors []Anchor
	// Net n has Pins[Start[n]:Start[n+1]]. A pin below len(Area) is a cluster; the anchors are numbered on from there.
	Start, Pins []int32
	Nets        []Net
	PseudoNets  []PseudoNet
	// Inside is the estimated length of the wire within each cluster.
	Inside []float32
}

// Net stands for Count nets of the design that join the same points.
type Net struct {
	Weight, Count float32
	// Free says that the net also ends on an unplaced IO pin.
	Free bool
}

// Anchor is a pin that is on no cluster: an offset from a macro's centre in orientation N, or a fixed point if Macro
// is Fixed.
type Anchor struct {
	Vec
	Macro int32
}

// At is where the anchor is, given the poses of the macros.
func (a Anchor) At(macros []Pose) Vec {
	if a.Macro == Fixed {
		return a.Vec
	}
	pose := macros[a.Macro]
	offset := a.Turn(pose.Orient)
	return Vec{pose.X + offset.X, pose.Y + offset.Y}
}

// Fixed is the Macro of an Anchor that does not move.
const Fixed = -1

// PseudoNet pulls a cluster, or with OnMacro a macro, to a zone. It costs Weight for each unit of distance between
// them.
type PseudoNet struct {
	Index, Zone int32
	Weight      float32
	OnMacro     bool
}

// ClusterArea is the room that all clusters take.
func (n *Netlist) ClusterArea() float32 {
	var sum float64
	for _, area := range n.Area {
		sum += float64(area)
	}
	return float32(sum)
}

// PinsOf lists the pins of a net.
func (n *Netlist) PinsOf(net int) []int32 { return n.Pins[n.Start[net]:n.Start[net+1]] }

// MostPins is the size of the largest net.
func (n *Netlist) MostPins() (most int) {
	for net := range n.Nets {
		most = max(most, len(n.PinsOf(net)))
	}
	return most
}

// MacroOf is the macro that a pin is on, or Fixed if it is on none.
func (n *Netlist) MacroOf(pin int32) int32 {
	if int(pin) < len(n.Area) {
		return Fixed
	}
	return n.Anchors[int(pin)-len(n.Area)].Macro
}

// Layout is a position for everything that moves.
type Layout struct {
	Macros   []Pose
	Clusters []Vec
	// Ports has the free IO pin of each net that is Free, in the order of the nets.
	Ports []Vec
	// Fillers are the electrostatic placer's dummy cells, with no nets. They take up the room that nothing else needs.
	Fillers []Vec
	// CutRows has the areas beside the footprints that take no cells. It is set only while the macros stand still.
	CutRows []Box
}

// Clone returns a deep copy.
func (l *Layout) Clone() *Layout {
	return &Layout{slices.Clone(l.Macros), slices.Clone(l.Clusters), slices.Clone(l.Ports), slices.Clone(l.Fillers), slices.Clone(l.CutRows)}
}

// Position is where a pin is in a layout.
func (n *Netlist) Position(pin int32, l *Layout) Vec {
	if int(pin) < len(n.Area) {
		return l.Clusters[pin]
	}
	return n.Anchors[int(pin)-len(n.Area)].At(l.Macros)
}

// EachBox calls visit with the bounding box of every net.
func (n *Netlist) EachBox(l *Layout, visit func(net int, box Box)) {
	port := 0
	for net := range n.Nets {
		pins := n.PinsOf(net)
		p := n.Position(pins[0], l)
		if n.Nets[net].Free {
			p = l.Ports[port]
			port++
		}
		box := Box{p.X, p.Y, p.X, p.Y}
		for _, pin := range pins {
			p = n.Position(pin, l)
			box = Box{min(box.X0, p.X), min(box.Y0, p.Y), max(box.X1, p.X), max(box.Y1, p.Y)}
		}
		visit(net, box)
	}
}

// Length is the half-perimeter wirelength between clusters, with the nets' weights and without.
func (n *Netlist) Length(l *Layout) (weighted, plain float64) {
	n.EachBox(l, func(net int, b Box) {
		span := float64(b.HalfPerimeter())
		weighted += span * float64(n.Nets[net].Weight)
		plain += span * float64(n.Nets[net].Count)
	})
	return weighted, plain
}

// FreeLength is the weighted length of the nets that end on free IO pins.
func (n *Netlist) FreeLength(l *Layout) (length float64) {
	if len(l.Ports) > 0 {
		n.EachBox(l, func(net int, b Box) {
			if n.Nets[net].Free {
				length += float64(b.HalfPerimeter() * n.Nets[net].Weight)
			}
		})
	}
	return length
}

// Stretch is the offset from a pseudo-net's macro or cluster to the nearest place in its zone.
func (n *Netlist) Stretch(pseudoNet PseudoNet, l *Layout) Vec {
	var at, half Vec
	if pseudoNet.OnMacro {
		pose := l.Macros[pseudoNet.Index]
		at, half = pose.Vec, n.Macros[pseudoNet.Index].HalfAt(pose.Orient)
	} else {
		at = l.Clusters[pseudoNet.Index]
	}
	to := n.Nearest(pseudoNet.Zone, at, half)
	return Vec{to.X - at.X, to.Y - at.Y}
}

// PseudoNetCost is what the pseudo-nets add to the weighted length.
func (n *Netlist) PseudoNetCost(l *Layout) float64 {
	var sum float64
	for _, pseudoNet := range n.PseudoNets {
		sum += float64(pseudoNet.Weight * n.Stretch(pseudoNet, l).Distance(Vec{}))
	}
	return sum
}

// InsideLength is the estimated length of the wire within all clusters.
func (n *Netlist) InsideLength() (length float64) {
	for _, v := range n.Inside {
		length += float64(v)
	}
	return length
}
