package problem

import (
	"errors"
	"fmt"

	"dualplace/placer/geom"
)

// Shape is a rectangle of metal on Problem.Layers[Layer]. No wire can pass through it.
type Shape struct {
	Box   geom.Rect
	Layer int
	Kind  ShapeKind
}

// ShapeKind says what a Shape is for.
type ShapeKind uint8

// The kinds of shapes.
const (
	// Obstruction is a macro's OBS in LEF, or in Problem.Metal a routing blockage.
	Obstruction ShapeKind = iota
	// SignalPin is a signal pin of a macro or a pad, or an IO pin.
	SignalPin
	// Wiring is a supply pin, a wire of a special net, or the inside of a fixed instance.
	Wiring
	// Planned metal, such as a strap or a row's rail, is drawn after the macros are placed. It uses routing tracks, but
	// does not restrict where macros go.
	Planned
)

func (p *Problem) validateShape(s *Shape) error {
	if s.Kind > Planned {
		return fmt.Errorf("kind %d: want Obstruction, SignalPin, Wiring or Planned", s.Kind)
	}
	return errors.Join(validateIndex("layer", s.Layer, len(p.Layers)), validateRect(&s.Box))
}

func (p *Problem) validateMetal() error {
	if err := validateRect(&p.Die); err != nil {
		return fmt.Errorf("die: %w", err)
	}
	// Macros of one master share their slice of metal. checked has the length validated so far, by first element.
	checked := map[*Shape]int{}
	return errors.Join(
		validateEach("shape", p.Metal, p.validateShape),
		validateEach("macro", p.Macros, func(m *Macro) error {
			if len(m.Metal) == 0 || checked[&m.Metal[0]] >= len(m.Metal) {
				return nil
			}
			checked[&m.Metal[0]] = len(m.Metal)
			return validateEach("shape", m.Metal, p.validateShape)
		}),
		validateEach("layer", p.Layers, func(l *Layer) error {
			if !allInRange(0, l.Pitch, l.Spacing) || !isShare(l.Adjustment) {
				return fmt.Errorf("pitch %d, spacing %d, adjustment %v: want lengths from 0 to 2^40 and a share from 0 to 1",
					l.Pitch, l.Spacing, l.Adjustment)
			}
			return nil
		}),
	)
}
