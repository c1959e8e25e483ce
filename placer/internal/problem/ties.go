package problem

import (
	"errors"
	"fmt"
	"strings"

	"dualplace/internal/equality"
)

// Tie holds the lower-left corner of a macro, on one axis, at a Distance past that of an Other macro or past the Origin.
//
// Macros that are tied to each other on both axes, directly or not, are a rigid group. Its members are exempt from
// each other's halos and channels, and keeping their outlines apart is up to the distances.
type Tie struct {
	// Name is for messages. The ties of one rule can share it.
	Name         string
	Macro, Other int
	// Vertical ties are between y coordinates.
	Vertical bool
	Distance int64
	// Slack lets a macro that is tied to the Origin stand up to so much farther.
	Slack int64
	// Alike mirrors two members of a rigid group together: each leaves the first of its Orients by the same mirror.
	Alike bool
}

// Origin is the Other of a Tie to the origin of the coordinates.
const Origin = -1

// SolveTies gives the systems of the x and the y coordinates of the macros' corners. The error names rules that
// contradict each other.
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
		case !allFrom(-maxCoordinate, t.Distance) || !allFrom(0, t.Slack):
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
