package problem

import (
	"errors"
	"fmt"
	"strings"

	"dualplace/internal/equality"
)

// Tie is a relation between positions (not a tie cell). On one axis, the lower-left corner of Macro must be at Distance
// beyond the lower-left corner of the Other macro, or beyond the Origin.
//
// Macros that are related on both axes, directly or through others, are a rigid group. Its members are exempt from
// each other's halos and channels, so the distances must keep their outlines apart.
type Tie struct {
	// Name is for messages. The relations of one rule can share it.
	Name         string
	Macro, Other int
	// Vertical relates y coordinates. Otherwise x coordinates are related.
	Vertical bool
	Distance int64
	// Slack is a tolerance in database units (not a timing slack): the corner may be anywhere from Distance to
	// Distance+Slack. It must be 0 unless Other is the Origin.
	Slack int64
	// Alike makes two members of a rigid group mirror together: both differ from the first of their Orients by the same
	// mirror.
	Alike bool
}

// Origin is the Other of a Tie to the origin of the coordinates.
const Origin = -1

// SolveTies solves the relations and the positions of fixed macros, as one system for x and one for y. The error names
// rules that contradict each other.
func SolveTies(p *Problem) (axes [2]*equality.System, err error) {
	axes = [2]*equality.System{equality.New(len(p.Macros)), equality.New(len(p.Macros))}
	for i := range p.Macros {
		if m := &p.Macros[i]; m.Fixed {
			axes[0].Bound("the place of "+m.Name, i, m.At.X, m.At.X)
			axes[1].Bound("the place of "+m.Name, i, m.At.Y, m.At.Y)
		}
	}
	for _, t := range p.Ties {
		system := axes[0]
		if t.Vertical {
			system = axes[1]
		}
		var conflict []string
		if t.Other == Origin {
			conflict = system.Bound(t.Name, t.Macro, t.Distance, t.Distance+t.Slack)
		} else {
			conflict = system.Equate(t.Name, t.Macro, t.Other, t.Distance)
		}
		if conflict != nil {
			return axes, fmt.Errorf("these ties contradict each other: %s", strings.Join(conflict, "; "))
		}
	}
	return axes, nil
}

func (p *Problem) validateTies() error {
	err := validateEach("tie", p.Ties, func(t *Tie) error {
		switch {
		case !allInRange(-maxCoordinate, t.Distance) || !allInRange(0, t.Slack):
			return fmt.Errorf("distance %d and slack %d: want a distance within 2^40 of 0 and a slack from 0 to 2^40", t.Distance, t.Slack)
		case t.Other == Origin:
			return validateIndex("macro", t.Macro, len(p.Macros))
		case t.Slack != 0:
			return errors.New("only a tie to the Origin can have slack")
		}
		return errors.Join(validateIndex("macro", t.Macro, len(p.Macros)), validateIndex("macro", t.Other, len(p.Macros)))
	})
	if err == nil && len(p.Ties) > 0 {
		_, err = SolveTies(p)
	}
	return err
}
