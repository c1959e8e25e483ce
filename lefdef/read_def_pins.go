package lefdef

import (
	"context"
	"slices"
	"strings"

	"dualplace/internal/lex"
	"dualplace/lefdef/internal/def"
)

// skippedPinClauses are in the reference, besides those that start with ANTENNA.
var skippedPinClauses = []string{"NETEXPR", "SUPPLYSENSITIVITY", "GROUNDSENSITIVITY", "PROPERTY", "UNPLACED"}

type pinEntry struct {
	IOPin
	metal  []Metal
	offset int
}

func (r *defReader) readPins(ctx context.Context) {
	pins := readList(ctx, r, readPin)
	if r.ioPins == nil {
		r.ioPins = make(map[string]int32, len(pins))
	}
	for _, entry := range pins {
		if _, repeated := r.ioPins[entry.Name]; !repeated {
			r.ioPins[entry.Name] = index32(len(r.design.Pins))
		}
		entry.Line = r.lines.Line(entry.offset)
		r.design.Pins, r.design.PinMetal = append(r.design.Pins, entry.IOPin), append(r.design.PinMetal, entry.metal)
		r.design.pinOffsets = append(r.design.pinOffsets, entry.offset)
	}
}

func readPin(s *lex.Scanner) pinEntry {
	offset := s.Offset
	if s.Kind != lex.Word {
		s.Expected("a pin's name")
	}
	parsed := def.PinRule.Parse(s)
	pin := pinEntry{IOPin: IOPin{Name: parsed.Name}, offset: offset}
	var port portBuilder
	for _, clause := range parsed.Clauses {
		switch other := string(clause.Other); {
		case clause.Net != "":
			pin.Net = clause.Net
		case clause.Direction != "":
			pin.Direction = string(clause.Direction)
		case clause.Use != nil:
			pin.Use = Use(*clause.Use)
		case clause.Special:
			pin.Special = true
		case clause.Port:
			port.addTo(&pin)
			port = portBuilder{}
		case other == "":
			port.add(clause)
		case !strings.HasPrefix(other, "ANTENNA") && !slices.Contains(skippedPinClauses, other):
			s.Warnings.Addf(parsed.Pos.Offset, "skipped the unknown clause %s of the pin %s", lex.Quote(other), lex.Quote(pin.Name))
		}
	}
	port.addTo(&pin)
	return pin
}

// portBuilder gathers a port's shapes, which are relative to a place that may come after them.
type portBuilder struct {
	Port
	corners Polygon
	shapes  []def.PinClause
}

func (p *portBuilder) add(clause def.PinClause) {
	switch {
	case clause.Via != nil:
		p.corners = append(p.corners, Point(*clause.Via))
	case clause.Layer != "":
		if p.Layer == "" {
			p.Layer = clause.Layer
		}
		p.corners = append(p.corners, polygonOf(clause.Corners)...)
		p.shapes = append(p.shapes, clause)
	default:
		p.Status, p.At, p.Orient = Status(clause.Status), Point(clause.At), Orient(clause.Orient)
	}
}

func (p *portBuilder) addTo(pin *pinEntry) {
	if len(p.corners) == 0 {
		if p.Status == Unplaced {
			return
		}
		p.corners = Polygon{{}}
	}
	p.Box = p.locate(p.corners).Bounds()
	pin.Ports = append(pin.Ports, p.Port)
	if p.Status != Unplaced {
		for _, shape := range p.shapes {
			pin.metal = append(pin.metal, metalOf(shape.Layer, p.locate(polygonOf(shape.Corners))))
		}
	}
}

// locate turns and moves the corners, in place.
func (p *portBuilder) locate(corners Polygon) Polygon {
	for i, corner := range corners {
		corner = p.Orient.turn(corner)
		corners[i] = Point{p.At.X + corner.X, p.At.Y + corner.Y}
	}
	return corners
}

// turn orients p about the origin.
func (o Orient) turn(p Point) Point {
	if o >= W {
		p = Point{-p.Y, p.X}
	}
	if o&FN != 0 {
		p.X = -p.X
	}
	if o&FS != 0 {
		p.Y = -p.Y
	}
	return p
}
