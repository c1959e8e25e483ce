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

func (r *defReader) readPins(ctx context.Context) {
	type pinAt struct {
		pin    IOPin
		offset int
	}
	pins := readList(ctx, r, func(s *lex.Scanner) pinAt {
		offset := s.Offset
		return pinAt{readPin(s), offset}
	})
	if r.ioPins == nil {
		r.ioPins = make(map[string]int32, len(pins))
	}
	for _, entry := range pins {
		if _, repeated := r.ioPins[entry.pin.Name]; !repeated {
			r.ioPins[entry.pin.Name] = index32(len(r.design.Pins))
		}
		entry.pin.Line = r.lines.Line(entry.offset)
		r.design.Pins = append(r.design.Pins, entry.pin)
	}
}

func readPin(s *lex.Scanner) IOPin {
	if s.Kind != lex.Word {
		s.Expected("a pin's name")
	}
	parsed := def.PinRule.Parse(s)
	pin := IOPin{Name: parsed.Name}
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
			pin.Ports, port = port.appendTo(pin.Ports), portBuilder{}
		case other == "":
			port.add(clause)
		case !strings.HasPrefix(other, "ANTENNA") && !slices.Contains(skippedPinClauses, other):
			s.Warnings.Addf(parsed.Pos.Offset, "skipped the unknown clause %s of the pin %s", lex.Quote(other), lex.Quote(pin.Name))
		}
	}
	pin.Ports = port.appendTo(pin.Ports)
	return pin
}

// portBuilder gathers a port's shapes, which are relative to a place that may come after them.
type portBuilder struct {
	Port
	corners Polygon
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
	default:
		p.Status, p.At, p.Orient = Status(clause.Status), Point(clause.At), Orient(clause.Orient)
	}
}

func (p *portBuilder) appendTo(ports []Port) []Port {
	if len(p.corners) == 0 {
		if p.Status == Unplaced {
			return ports
		}
		p.corners = Polygon{{}}
	}
	for i, corner := range p.corners {
		corner = p.Orient.turn(corner)
		p.corners[i] = Point{p.At.X + corner.X, p.At.Y + corner.Y}
	}
	p.Box = p.corners.Bounds()
	return append(ports, p.Port)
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
