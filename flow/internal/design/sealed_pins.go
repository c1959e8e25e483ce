package design

import (
	"maps"
	"slices"

	"dualplace/flow/internal/reach"
	"dualplace/flow/internal/relations"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// pinAccess describes the design's macros and nets for package reach, which finds sealed pins: those that other metal
// encloses so that no wire can get to them.
type pinAccess struct {
	*Design
	// stack is the routing layers that wires run on.
	stack *reach.Stack
	drawn map[*Master]masterShapes
	// pinsOf has the connected pins of each macro.
	pinsOf [][]netPin
}

// masterShapes is the metal of a master that matters to routing.
type masterShapes struct {
	// walls are the shapes that wires cannot cross.
	walls []placer.Shape
	// pins are the signal pins that have shapes, by their centres, which is all that a net of the Problem knows of them.
	pins map[geom.Point]*Pin
}

type netPin struct {
	net int
	*Pin
}

// newPinAccess returns nil if the layers do not tell how wires run.
func newPinAccess(d *Design) *pinAccess {
	a := &pinAccess{Design: d, stack: reach.NewStack(d.Problem.Layers), drawn: map[*Master]masterShapes{}, pinsOf: make([][]netPin, len(d.Macros))}
	if a.stack == nil {
		return nil
	}
	for i, macro := range d.Macros {
		if _, known := a.drawn[macro.Master]; !known {
			a.drawn[macro.Master] = masterShapes{a.stack.Walls(d.Problem.Macros[i].Metal), a.pinsByCentre(macro.Master)}
		}
	}
	for n, net := range d.Problem.Nets {
		for _, end := range net.Pins {
			if end.On != placer.OnMacro {
				continue
			}
			if pin, drawn := a.drawn[d.Macros[end.Index].Master].pins[geom.Point{X: int64(end.X), Y: int64(end.Y)}]; drawn {
				a.pinsOf[end.Index] = append(a.pinsOf[end.Index], netPin{n, pin})
			}
		}
	}
	return a
}

// pinsByCentre indexes a master's signal pins by their centres. A shape within four times reach.Stack.Clearance of the
// master's edge is extended to that edge, since a LEF may draw obstructions all around such a pin.
func (a *pinAccess) pinsByCentre(m *Master) map[geom.Point]*Pin {
	const clearancesToEdge = 4
	inner := region.Grow(m.box(), -clearancesToEdge*a.stack.Clearance)
	pins := map[geom.Point]*Pin{}
	for _, pin := range m.Pins {
		if pin.Use.Supply() || pin.Shapes == nil {
			continue
		}
		if pins[pin.centre] == nil {
			pins[pin.centre] = &Pin{Name: pin.Name}
		}
		for _, shape := range pin.Shapes {
			box := &shape.Box
			switch horizontal := a.Problem.Layers[shape.Layer].Horizontal; {
			case box.X0 < inner.X0 && (horizontal || box.Y0 >= inner.Y0 && box.Y1 <= inner.Y1):
				box.X0 = min(box.X0, 0)
			case box.X1 > inner.X1 && (horizontal || box.Y0 >= inner.Y0 && box.Y1 <= inner.Y1):
				box.X1 = max(box.X1, m.size.X)
			case box.Y0 < inner.Y0:
				box.Y0 = min(box.Y0, 0)
			case box.Y1 > inner.Y1:
				box.Y1 = max(box.Y1, m.size.Y)
			}
			pins[pin.centre].Shapes = append(pins[pin.centre].Shapes, shape)
		}
	}
	return pins
}

// namedNet is a reach.Net, and the name of each of its pins.
type namedNet struct {
	reach.Net
	names []string
}

// located moves shapes from the coordinates of macro i's master to a placement on the die.
func (a *pinAccess) located(i int, at geom.Placement, drawn []placer.Shape) []placer.Shape {
	shapes := slices.Clone(drawn)
	for k := range shapes {
		shapes[k].Box = at.Locate(shapes[k].Box, a.Problem.Macros[i].Size)
	}
	return shapes
}

// gather gives the shapes that wires cannot cross, for the macros of a layout. It also gives their pins, by the index
// of the net in Problem.Nets.
func (a *pinAccess) gather(l relations.Layout) (walls []placer.Shape, nets map[int]*namedNet) {
	nets = map[int]*namedNet{}
	for k, i := range l.Macros {
		if !a.Problem.Macros[i].MayOverlap {
			walls = append(walls, a.located(i, l.At[k], a.drawn[a.Macros[i].Master].walls)...)
		}
		for _, pin := range a.pinsOf[i] {
			net := nets[pin.net]
			if net == nil {
				net = &namedNet{}
				nets[pin.net] = net
			}
			net.Pins = append(net.Pins, a.located(i, l.At[k], pin.Shapes))
			net.names = append(net.names, a.Problem.Macros[i].Name+"/"+pin.Name)
		}
	}
	return walls, nets
}

// countSealed counts the sealed pins of a layout's macros, with nothing else around them.
func (a *pinAccess) countSealed(l relations.Layout) (count int) {
	walls, nets := a.gather(l)
	outlines := make([]geom.Rect, len(l.Macros))
	for k, i := range l.Macros {
		outlines[k] = l.At[k].Outline(a.Problem.Macros[i].Size)
	}
	bounds := region.Bounds(outlines)
	space := a.stack.Space(region.Grow(bounds, max(bounds.Width(), bounds.Height())), walls)
	for n, net := range nets {
		net.ToCells = len(net.Pins) < len(a.Problem.Nets[n].Pins)
		count += len(space.Sealed(net.Net))
	}
	return count
}

// SealedPins names the pins, on nets that go to a macro, that no wire can join to the rest of their net.
func (d *Design) SealedPins(at []Position) (sealed []string) {
	access := newPinAccess(d)
	if access == nil {
		return nil
	}
	die := d.Problem.Die
	if die.Empty() {
		die = d.Problem.Core
	}
	var placed relations.Layout
	for i, position := range at {
		if position.Status != lefdef.Unplaced && die.Contains(position.Outline(d.Problem.Macros[i].Size)) {
			placed.Macros = append(placed.Macros, i)
			placed.At = append(placed.At, position.Placement)
		}
	}
	walls, nets := access.gather(placed)
	space := access.stack.Space(die, append(walls, access.fixedWalls()...))
	for _, n := range slices.Sorted(maps.Keys(nets)) {
		net := nets[n]
		access.addOtherEnds(net, d.Problem.Nets[n])
		for _, k := range space.Sealed(net.Net) {
			sealed = append(sealed, net.names[k])
		}
	}
	return sealed
}

// SealedPinsAt is SealedPins for a result of the placer.
func (d *Design) SealedPinsAt(placements []geom.Placement) []string {
	at := make([]Position, len(placements))
	for i, placement := range placements {
		at[i] = Position{placement, lefdef.Fixed}
	}
	return d.SealedPins(at)
}

// addOtherEnds adds the IO pins and the standard cells to a net that so far has only the pins of placed macros.
func (a *pinAccess) addOtherEnds(net *namedNet, whole placer.Net) {
	// The pins that are neither on a placed macro nor on an IO pin are taken to be on standard cells.
	onCells := len(whole.Pins) - len(net.Pins)
	for _, end := range whole.Pins {
		if end.On != placer.OnTerminal {
			continue
		}
		name := a.TerminalNames[end.Index]
		switch shapes := a.ioPinShapes(name); {
		case name != "" && a.Problem.Terminals[end.Index].Free:
			// The IO pin is not placed yet, so it may lie anywhere on the die's edge.
			net.ToRim = true
			onCells--
		case shapes != nil:
			net.Pins = append(net.Pins, shapes)
			net.names = append(net.names, "IO pin "+name)
			onCells--
		}
	}
	net.ToCells = onCells > 0
}

func (a *pinAccess) ioPinShapes(name string) (shapes []placer.Shape) {
	for _, k := range a.IOPinMetal[name] {
		shapes = append(shapes, a.Problem.Metal[k])
	}
	return shapes
}

// fixedWalls gives the walls of the routing blockages, the fixed instances and the die's notches. Wiring leaves gaps,
// and so is no wall.
func (a *pinAccess) fixedWalls() (walls []placer.Shape) {
	// Loose has the metal that a flow can generate again: special wiring, supply pins and routing blockages.
	isWiring := map[int]bool{}
	for _, loose := range a.Loose {
		isWiring[loose.Shape] = !loose.Blockage
	}
	solid := map[string][]placer.Shape{}
	for k, shape := range a.Problem.Metal {
		// Planned metal, such as a power strap, is drawn only after the macros are placed.
		blocks := shape.Kind != placer.SignalPin && shape.Kind != placer.Planned && !isWiring[k]
		if blocks && shape.Box.Overlaps(region.Grow(a.Problem.Core, 1)) {
			name := a.MetalNames[k]
			solid[name] = append(solid[name], shape)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(solid)) {
		walls = append(walls, a.stack.Walls(solid[name])...)
	}
	return walls
}
