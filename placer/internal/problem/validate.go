package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"dualplace/placer/geom"
)

// maxCoordinate bounds all coordinates and lengths, so that sums of them are exact in int64 and float64 alike.
const maxCoordinate = 1 << 40

// Validate checks the ranges, indices and relations that the solvers rely on. Its error wraps ErrInvalid.
func Validate(p *Problem) error {
	for _, check := range []func() error{
		p.validateFloor,
		func() error { return validateEach("macro", p.Macros, p.validateMacro) },
		func() error { return validateEach("cell", p.Cells, validateCell) },
		func() error { return validateEach("terminal", p.Terminals, validateTerminal) },
		func() error { return validateEach("net", p.Nets, p.validateNet) },
		func() error { return validateEach("pin edge", p.PinEdges, validateRect) },
		func() error { return validateEach("obstacle", p.Obstacles, validateObstacle) },
		func() error { return validateEach("region", p.Regions, p.validateRegion) },
		func() error { return validateEach("layer", p.Layers, validateLayer) },
		p.validateRows,
		p.validateMetal,
		p.validateTies,
	} {
		if err := check(); err != nil {
			return fmt.Errorf("%w: %w", ErrInvalid, err)
		}
	}
	return nil
}

func validateEach[T any](kind string, items []T, check func(*T) error) error {
	for i := range items {
		if err := check(&items[i]); err != nil {
			return fmt.Errorf("%s %d: %w", kind, i, err)
		}
	}
	return nil
}

// allInRange reports whether all values lie between least and maxCoordinate.
func allInRange(least int64, values ...int64) bool {
	return slices.Min(values) >= least && slices.Max(values) <= maxCoordinate
}

// isShare reports whether v is a fraction from 0 to 1.
func isShare(v float64) bool { return v >= 0 && v <= 1 }

func isInvalidStrap(s Strap) bool {
	return !allInRange(1, s.Step, s.Width) || !allInRange(-maxCoordinate, s.Start)
}

func (p *Problem) validateFloor() error {
	c := p.Channels
	switch err := validateRect(&p.Core); {
	case err != nil:
		return fmt.Errorf("core: %w", err)
	case p.Core.Empty():
		return fmt.Errorf("the core %v has no area", p.Core)
	case !allInRange(0, p.UnitsPerMicron):
		return fmt.Errorf("%d units per micron: want 0 to 2^40", p.UnitsPerMicron)
	case !allInRange(0, p.Grid):
		return fmt.Errorf("manufacturing grid %d: want 0 to 2^40", p.Grid)
	case slices.ContainsFunc(p.Straps, isInvalidStrap):
		return fmt.Errorf("straps %v: want steps and widths from 1 to 2^40", p.Straps)
	case p.CellPins != nil && len(p.CellPins) != len(p.Cells):
		return fmt.Errorf("%d counts of pins for %d cells: want one for each, or none", len(p.CellPins), len(p.Cells))
	case !isShare(p.Density):
		return fmt.Errorf("density %v: want 0 to 1", p.Density)
	case !allInRange(0, c.RowMargin.X, c.RowMargin.Y, c.MaxEmpty, c.MinWidth):
		return fmt.Errorf("channel rule %+v: want lengths from 0 to 2^40", c)
	}
	return nil
}

func validateRect(r *geom.Rect) error {
	switch {
	case !allInRange(-maxCoordinate, r.X0, r.Y0, r.X1, r.Y1):
		return fmt.Errorf("rectangle %v: want coordinates within 2^40 of 0", *r)
	case r.X0 > r.X1 || r.Y0 > r.Y1:
		return fmt.Errorf("rectangle %v: want the lower-left corner first", *r)
	}
	return nil
}

func (p *Problem) validateMacro(m *Macro) error {
	hasPlace := m.Fixed || m.Placed
	switch {
	case !allInRange(0, m.Size.X, m.Size.Y) || !m.Fixed && min(m.Size.X, m.Size.Y) == 0:
		return fmt.Errorf("%q has size %d by %d: want 1 to 2^40", m.Name, m.Size.X, m.Size.Y)
	case !allInRange(0, m.Halo.Left, m.Halo.Bottom, m.Halo.Right, m.Halo.Top):
		return fmt.Errorf("%q has halo %+v: want 0 to 2^40", m.Name, m.Halo)
	case len(m.Orients) > 0 && slices.Max(m.Orients) > geom.E:
		return fmt.Errorf("%q allows %v, which is no orientation", m.Name, slices.Max(m.Orients))
	case hasPlace && m.At.Orient > geom.E:
		return fmt.Errorf("%q stands in %v, which is no orientation", m.Name, m.At.Orient)
	case hasPlace && !allInRange(-maxCoordinate, m.At.X, m.At.Y):
		return fmt.Errorf("%q stands at (%d, %d): want coordinates within 2^40 of 0", m.Name, m.At.X, m.At.Y)
	}
	if err := validateParts(m); err != nil {
		return err
	}
	for name, boxes := range m.SupplyPins {
		if err := validateEach("shape of the pin "+name, boxes, validateRect); err != nil {
			return err
		}
	}
	return validateEach("track pin", m.TrackPins, func(pin *TrackPin) error {
		return errors.Join(validateIndex("layer", pin.Layer, len(p.Layers)), validateRect(&pin.Box))
	})
}

func validateIndex(kind string, index, count int) error {
	if index < 0 || index >= count {
		return fmt.Errorf("there is no %s %d among the %d given", kind, index, count)
	}
	return nil
}

func validateCell(c *Cell) error {
	if c.Width < 0 || c.Height < 0 {
		return fmt.Errorf("size %d by %d is negative", c.Width, c.Height)
	}
	return nil
}

func validateTerminal(t *Terminal) error {
	if !t.Free && !allInRange(-maxCoordinate, t.At.X, t.At.Y) {
		return fmt.Errorf("position %v: want coordinates within 2^40 of 0", t.At)
	}
	return nil
}

func (p *Problem) validateNet(n *Net) error {
	if !(n.Weight >= 0) || math.IsInf(n.Weight, 1) {
		return fmt.Errorf("weight %v: want a finite number from 0 up", n.Weight)
	}
	return validateEach("pin", n.Pins, func(pin *Pin) error {
		switch pin.On {
		case OnCell:
			return validateIndex("cell", int(pin.Index), len(p.Cells))
		case OnMacro:
			return validateIndex("macro", int(pin.Index), len(p.Macros))
		case OnTerminal:
			return validateIndex("terminal", int(pin.Index), len(p.Terminals))
		}
		return fmt.Errorf("owner %d: want OnCell, OnMacro or OnTerminal", pin.On)
	})
}

func validateObstacle(o *Obstacle) error {
	if !isShare(o.CellRoom) {
		return fmt.Errorf("room for cells %v: want 0 to 1", o.CellRoom)
	}
	return validateRect(&o.Box)
}

func (p *Problem) validateRegion(r *Region) error {
	if len(r.Boxes) == 0 && len(r.Macros)+len(r.Cells) > 0 {
		return fmt.Errorf("%q has members but no box", r.Name)
	}
	return errors.Join(
		validateEach("box", r.Boxes, validateRect),
		validateEach("member", r.Macros, func(i *int) error { return validateIndex("macro", *i, len(p.Macros)) }),
		validateEach("member", r.Cells, func(i *int) error { return validateIndex("cell", *i, len(p.Cells)) }),
	)
}

func validateLayer(l *Layer) error {
	return validateEach("track pattern", l.Tracks, func(t *Tracks) error {
		switch {
		case !allInRange(0, t.Step, t.Count) || t.Step == 0 && t.Count > 1:
			return fmt.Errorf("%d tracks %d apart: want a count from 0 and a step from 1", t.Count, t.Step)
		case !allInRange(-maxCoordinate, t.Start) || float64(t.Count)*float64(t.Step) > 1<<62:
			return fmt.Errorf("%d tracks %d apart from %d leave the range of coordinates", t.Count, t.Step, t.Start)
		}
		return nil
	})
}
