package relations

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dualplace/flow/internal/settings"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// row is three macros of 10 by 20, in a core of 100 by 100. A micron is one database unit.
func row(t *testing.T, s settings.Relations) (Relations, Input) {
	t.Helper()
	p := &placer.Problem{Core: geom.Rect{X1: 100, Y1: 100}, Grid: 1, UnitsPerMicron: 1}
	for _, name := range []string{"bank10", "bank2", "bank1"} {
		p.Macros = append(p.Macros, placer.Macro{Name: name, Size: geom.Point{X: 10, Y: 20}, Orients: []geom.Orient{geom.N, geom.FN}})
	}
	r, err := Read(&s, p, func(selector settings.Selector) (found []int, _ error) {
		for i, m := range p.Macros {
			if selector.Instances == nil || slices.Contains(selector.Instances, m.Name) {
				found = append(found, i)
			}
		}
		return found, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return r, Input{Problem: p, Macros: make([]Macro, len(p.Macros)), ToPlace: true}
}

func TestAnArrayIsInNumericalOrderAndLeavesRoomForHalos(t *testing.T) {
	r, in := row(t, settings.Relations{Arrays: []settings.Array{{Columns: 3}}})
	in.Problem.Macros[0].Halo = geom.Margin{Left: 2, Right: 3}
	if err := r.Resolve(in); err != nil {
		t.Fatal(err)
	}
	if len(r.Groups) != 1 || !r.InOneGroup(0, 2) || r.Abut(0, 1) {
		t.Fatalf("groups %+v", r.Groups)
	}
	if at := r.Groups[0].At; at[1].X-at[2].X != 15 || at[0].X-at[1].X != 15 || at[0].Y != at[2].Y {
		t.Errorf("bank10, bank2 and bank1 are at %v", at)
	}
}

func TestAnAbutmentShiftsAMacroUntilItsPinsMeet(t *testing.T) {
	r, in := row(t, settings.Relations{Abutments: []settings.Abutment{{Instance: "bank2", Of: "bank1", Side: settings.Right}}})
	r.Abutments[0].Joints = []Joint{{{{Box: geom.Rect{Y0: 2, X1: 1, Y1: 4}}}, {{Box: geom.Rect{X0: 9, Y0: 9, X1: 10, Y1: 11}}}}}
	unresolved := r
	if err := r.Resolve(in); err != nil {
		t.Fatal(err)
	}
	if at := r.Groups[0].At; at[0].X-at[1].X != 10 || at[0].Y-at[1].Y != 7 || !r.Abut(1, 2) || r.Constrains(0) {
		t.Errorf("bank2 and bank1 are at %v", at)
	}
	if !r.Abutments[0].PinsDecide || unresolved.Abutments[0].PinsDecide {
		t.Error("the pins must decide the shift, and only in the resolved copy")
	}
}

func TestRulesThatConflictAreNamed(t *testing.T) {
	r, in := row(t, settings.Relations{Offsets: []settings.Offset{
		{Instance: "bank2", From: "bank1", By: settings.Point{X: 30}},
		{Instance: "bank2", From: "bank1", By: settings.Point{X: 34}},
	}})
	message := fmt.Sprint(r.Resolve(in))
	for _, want := range []string{"offsets, entry 1", "offsets, entry 2", "by 4 um in x"} {
		if !strings.Contains(message, want) {
			t.Errorf("%q lacks %q", message, want)
		}
	}
}
