package design

import (
	"errors"
	"math"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// ioPin is the range of Problem.Terminals that belongs to an IO pin. There is one for each port, since DEF requires a
// wire to each. A supply pin has none.
type ioPin struct{ first, count int32 }

// addIOPins makes the terminals of each of DEF.Pins. Statements that describe one pin, such as a and a.extra1, share
// its terminals.
func (b *builder) addIOPins() []ioPin {
	template := b.templatePorts()
	var notInTemplate []string
	edges := b.dieEdges()
	firstStatement := logicalPins(b.DEF.Pins)
	portsInDEF := make([][]geom.Rect, len(firstStatement))
	for i, pin := range b.DEF.Pins {
		portsInDEF[firstStatement[i]] = append(portsInDEF[firstStatement[i]], placedPorts(pin)...)
	}
	pins := make([]ioPin, len(firstStatement))
	for i, pin := range b.DEF.Pins {
		if pin.Use.Supply() || firstStatement[i] != int32(i) {
			continue
		}
		ports := template[inputs.NormalPinName(pin.Name)]
		if ports == nil {
			ports = portsInDEF[i]
			notInTemplate = append(notInTemplate, pin.Name)
		}
		pins[i] = b.addPorts(pin.Name, ports, edges)
	}
	for i := range pins {
		pins[i] = pins[firstStatement[i]]
	}
	if template != nil && notInTemplate != nil {
		b.warn("%s has no position for %s: %s",
			b.settings.PinTemplate, words.Count(len(notInTemplate), "IO pin"), words.List(notInTemplate, 5))
	}
	return pins
}

// addPorts adds a terminal for each port of an IO pin, or one terminal marked Free if it has no position yet. The ports
// are sorted, so that their order in the file does not change the result.
func (b *builder) addPorts(name string, ports []geom.Rect, edges []edge) ioPin {
	if len(ports) == 0 {
		return ioPin{b.addTerminal(placer.Terminal{Free: true}, name), 1}
	}
	ports = slices.Compact(slices.SortedFunc(slices.Values(ports), func(p, q geom.Rect) int {
		return slices.Compare([]int64{p.X0, p.Y0, p.X1, p.Y1}, []int64{q.X0, q.Y0, q.X1, q.Y1})
	}))
	pin := ioPin{int32(len(b.Problem.Terminals)), int32(len(ports))}
	for _, port := range ports {
		b.addTerminal(placer.Terminal{At: region.Centre(port)}, name)
		b.addPinClearance(port, edges, name)
	}
	return pin
}

func placedPorts(pin lefdef.IOPin) []geom.Rect {
	var boxes []geom.Rect
	for _, port := range pin.Ports {
		if port.Status != lefdef.Unplaced {
			boxes = append(boxes, geom.Rect(port.Box))
		}
	}
	return boxes
}

// templatePorts gives the placed ports of the pins in the DEF of the setting "pin_template", by name, in the design's
// units. With no template it is nil.
func (b *builder) templatePorts() map[string][]geom.Rect {
	template := b.library.PinTemplate
	if template == nil {
		return nil
	}
	ports := map[string][]geom.Rect{}
	for i, first := range logicalPins(template.Pins) {
		pin, name := template.Pins[i], inputs.NormalPinName(template.Pins[first].Name)
		for _, r := range placedPorts(pin) {
			ports[name] = append(ports[name], b.fromTemplate(r))
		}
	}
	return ports
}

// fromTemplate brings a box of the pin template into the design's units.
func (b *builder) fromTemplate(r geom.Rect) geom.Rect {
	units := b.library.PinTemplate.UnitsPerMicron
	if units == 0 {
		return r
	}
	scale := func(v int64) int64 { return b.length(float64(v) / float64(units)) }
	return geom.Rect{X0: scale(r.X0), Y0: scale(r.Y0), X1: scale(r.X1), Y1: scale(r.Y1)}
}

// edge is a stretch of the die's boundary, and the side that it faces.
type edge struct {
	line geom.Rect
	side settings.Side
}

func (e edge) vertical() bool { return e.side == settings.Left || e.side == settings.Right }

// dieEdges lists the horizontal and vertical edges of the die. If the DEF has no die, it lists those of the core.
func (b *builder) dieEdges() []edge {
	corners := b.Die
	if core := b.Problem.Core; corners == nil {
		corners = []geom.Point{{X: core.X0, Y: core.Y0}, {X: core.X1, Y: core.Y0}, {X: core.X1, Y: core.Y1}, {X: core.X0, Y: core.Y1}}
	}
	// The sign of the area tells the direction of the corners: it is negative if they run clockwise.
	area := 0.0
	for i, p := range corners {
		q := corners[(i+1)%len(corners)]
		area += float64(p.X+q.X) * float64(q.Y-p.Y)
	}
	var edges []edge
	for i, p := range corners {
		q := corners[(i+1)%len(corners)]
		if area < 0 {
			p, q = q, p
		}
		// Going anticlockwise, the outside is on the right.
		line := region.RectBetween(p, q)
		switch {
		case p.X == q.X && p.Y > q.Y:
			edges = append(edges, edge{line, settings.Left})
		case p.X == q.X && p.Y < q.Y:
			edges = append(edges, edge{line, settings.Right})
		case p.Y == q.Y && p.X < q.X:
			edges = append(edges, edge{line, settings.Bottom})
		case p.Y == q.Y && p.X > q.X:
			edges = append(edges, edge{line, settings.Top})
		}
	}
	return edges
}

// addPinClearance keeps macros out of a strip that runs inward from a port, away from the nearest edge of the die.
func (b *builder) addPinClearance(port geom.Rect, edges []edge, name string) {
	depth := b.length(b.settings.PinClearance)
	if depth == 0 || len(edges) == 0 {
		return
	}
	distance := func(e edge) int64 {
		apart := e.line.Intersect(port)
		return max(-apart.Width(), 0) + max(-apart.Height(), 0)
	}
	nearest := slices.MinFunc(edges, func(p, q edge) int { return int(distance(p) - distance(q)) })
	var inward sides
	opposite := (nearest.side + 2) % 4
	inward[opposite] = depth
	// A pin with no shape still needs a strip that has an area.
	strip := port.Grow(inward.margin())
	if strip.Empty() {
		strip = region.Grow(strip, 1)
	}
	b.addObstacle(placer.Obstacle{Box: strip, Hard: true, CellRoom: 1}, Obstacle{Name: ClearanceName + name})
}

// setPinEdges lists where IO pins without a position may go: the die's boundary, minus the closed edges of the
// settings.
func (b *builder) setPinEdges() error {
	for _, e := range b.dieEdges() {
		// Subtraction needs areas, so the edge is given a thickness of one unit.
		thickness := geom.Margin{Top: 1}
		if e.vertical() {
			thickness = geom.Margin{Right: 1}
		}
		var closed []geom.Rect
		for _, c := range b.settings.ClosedEdges {
			if c.Side == e.side {
				closed = append(closed, b.closedBand(c, e.vertical()))
			}
		}
		for _, open := range region.Subtract(e.line.Grow(thickness), closed) {
			b.Problem.PinEdges = append(b.Problem.PinEdges, open.Intersect(e.line))
		}
	}
	anyFree := slices.ContainsFunc(b.Problem.Terminals, func(t placer.Terminal) bool { return t.Free })
	if len(b.Problem.PinEdges) == 0 && len(b.settings.ClosedEdges) > 0 && anyFree {
		return errors.New("closed_edge: the whole boundary is closed, but some IO pins have no position yet")
	}
	return nil
}

// closedBand is the part of a side that the setting "closed_edge" closes to IO pins, as a band across the whole plane.
func (b *builder) closedBand(c settings.ClosedEdge, vertical bool) geom.Rect {
	// The band starts out endless in both directions.
	band := region.Grow(geom.Rect{}, math.MaxInt64/4)
	switch {
	case c.Whole:
	case vertical:
		band.Y0, band.Y1 = b.length(c.From), b.length(c.To)
	default:
		band.X0, band.X1 = b.length(c.From), b.length(c.To)
	}
	return band
}
