package fuse

import (
	"reflect"
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// bank has three macros with a pin, a shape and an uneven halo, on one net. The last two make a group.
func bank() (*problem.Problem, Group) {
	pin := geom.Rect{X0: 1, Y0: 2, X1: 3, Y1: 4}
	m := problem.Macro{
		Size: geom.Point{X: 20, Y: 10}, Halo: geom.Margin{Left: 3, Top: 1}, Orients: []geom.Orient{geom.N, geom.FN, geom.FS, geom.S},
		Metal: []problem.Shape{{Box: pin}},
	}
	p := &problem.Problem{Core: geom.Rect{X1: 200, Y1: 200}, Macros: []problem.Macro{m, m, m}, Layers: make([]problem.Layer, 1)}
	p.Nets = []problem.Net{{Weight: 1}}
	for i := range int32(3) {
		p.Nets[0].Pins = append(p.Nets[0].Pins, problem.Pin{On: problem.OnMacro, Index: i, X: 2, Y: 3})
	}
	return p, Group{Members: []Member{{2, geom.Placement{X: 5, Y: -7, Orient: geom.FN}}, {1, geom.Placement{X: -30, Y: 20, Orient: geom.W}}}}
}

// picture lists where the pins, the metal and the footprints of a placement are.
func picture(p *problem.Problem, at []geom.Placement) (pins []geom.Point, metal, feet map[geom.Rect]bool) {
	metal, feet = map[geom.Rect]bool{}, map[geom.Rect]bool{}
	for _, pin := range p.Nets[0].Pins {
		place := at[pin.Index]
		offset := place.Orient.Offset(geom.Point{X: int64(pin.X), Y: int64(pin.Y)}, p.Macros[pin.Index].Size)
		pins = append(pins, geom.Point{X: place.X + offset.X, Y: place.Y + offset.Y})
	}
	for i := range p.Macros {
		m := &p.Macros[i]
		for _, shape := range m.Metal {
			metal[at[i].Locate(shape.Box, m.Size)] = true
		}
		for _, footprint := range problem.Footprint(m, at[i]) {
			if !footprint.Empty() {
				feet[footprint] = true
			}
		}
	}
	return pins, metal, feet
}

func TestAFusedMacroHasThePinsMetalAndFootprintsOfItsMembersInEveryMirror(t *testing.T) {
	p, group := bank()
	fused := New(p, []Group{group})
	if untouched, _ := bank(); !reflect.DeepEqual(p, untouched) {
		t.Fatal("fusing changed the problem")
	}
	if err := problem.Validate(fused.Problem); err != nil {
		t.Fatal(err)
	}
	for mirror := geom.N; mirror <= geom.S; mirror++ {
		at := []geom.Placement{{X: 150}, {}, {X: 40, Y: 50, Orient: mirror}}
		pins, metal, feet := picture(fused.Problem, at)
		splitPins, splitMetal, splitFeet := picture(p, fused.Split(at))
		if !slices.Equal(pins, splitPins) || !reflect.DeepEqual(metal, splitMetal) || !reflect.DeepEqual(feet, splitFeet) {
			t.Errorf("%v: fused %v %v %v, split %v %v %v", mirror, pins, metal, feet, splitPins, splitMetal, splitFeet)
		}
	}
}

func TestOnlyMacrosTiedOnBothAxesAreFusedAndTheOtherTiesFollow(t *testing.T) {
	p, _ := bank()
	p.Ties = []problem.Tie{
		{Macro: 2, Other: 1, Distance: -40}, {Macro: 2, Other: 1, Vertical: true, Distance: 5}, {Macro: 0, Other: 1, Distance: 7},
	}
	groups := Tied(p)
	if len(groups) != 1 || len(groups[0].Members) != 2 {
		t.Fatalf("the groups are %+v", groups)
	}
	if relations := New(p, groups).Problem.Ties; !slices.Equal(relations, []problem.Tie{{Macro: 0, Other: 1, Distance: 47}}) {
		t.Errorf("the ties left are %+v", relations)
	}
}
