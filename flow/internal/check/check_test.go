package check

import (
	"slices"
	"strings"
	"testing"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/relations"
	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// layout is a design and a placement of it.
type layout struct {
	*design.Design
	at []design.Position
}

func box(x0, y0, x1, y1 int64) geom.Rect { return geom.Rect{X0: x0, Y0: y0, X1: x1, Y1: y1} }

// newLayout is legal. It has macros a and b, of 200 by 100, at (100, 100) and (500, 100) in a core of 1000 by 1000.
func newLayout() *layout {
	d := &design.Design{DEF: &lefdef.Design{}, Problem: placer.Problem{
		UnitsPerMicron: 10, Grid: 2, Core: box(0, 0, 1000, 1000), Die: box(0, 0, 1000, 1000), Layers: []placer.Layer{{Name: "M1"}},
	}}
	l := &layout{Design: d}
	for i, name := range []string{"a", "b"} {
		d.Problem.Macros = append(d.Problem.Macros, placer.Macro{
			Name: name, Size: geom.Point{X: 200, Y: 100}, Orients: []geom.Orient{geom.N, geom.FN},
		})
		d.Macros = append(d.Macros, design.Macro{Master: &design.Master{Name: "RAM"}})
		l.at = append(l.at, design.Position{Placement: geom.Placement{X: 100 + 400*int64(i), Y: 100}, Status: lefdef.Fixed})
	}
	return l
}

func (l *layout) fix(i int) {
	l.Problem.Macros[i].Fixed, l.Problem.Macros[i].At = true, l.at[i].Placement
}

func (l *layout) addObstacle(area geom.Rect, origin design.Obstacle) {
	l.Problem.Obstacles = append(l.Problem.Obstacles, placer.Obstacle{Box: area, Hard: true})
	l.Obstacles = append(l.Obstacles, origin)
}

func (l *layout) addFence(area geom.Rect, members ...int) {
	l.Problem.Regions = append(l.Problem.Regions, placer.Region{Name: "f", Boxes: []geom.Rect{area}, Macros: members})
	l.Inclusive = append(l.Inclusive, false)
}

func (l *layout) addFixedMetal(area geom.Rect) {
	l.Problem.Metal = append(l.Problem.Metal, placer.Shape{Box: area, Kind: placer.Obstruction})
	l.MetalNames = append(l.MetalNames, "a wire")
}

func (l *layout) giveMetal(i int, area geom.Rect) {
	l.Problem.Macros[i].Metal = []placer.Shape{{Box: area, Kind: placer.Obstruction}}
}

func rulesOf(findings []Finding) (rules []string) {
	for _, finding := range findings {
		rules = append(rules, finding.Rule)
	}
	return rules
}

// Each case sets up a rule that the layout just meets. It then breaks that rule alone, by as little as it can.
func TestEachRuleIsMetAndThenBroken(t *testing.T) {
	nothing := func(*layout) {}
	move := func(i int, dx, dy int64) func(*layout) {
		return func(l *layout) {
			l.at[i].X += dx
			l.at[i].Y += dy
		}
	}
	mirrorB := func(l *layout) { l.at[1].Orient = geom.FN }
	array := func(l *layout) {
		l.Arrays = []relations.Array{{Macros: []int{0, 1}, Counts: [2]int{2, 1}, Pitch: [2]int64{400, 0}}}
	}
	abutment := func(l *layout) {
		l.at[1].X = 300
		l.Abutments = []relations.Abutment{{Macro: 1, Of: 0, Side: settings.Right, Shift: new(int64(0))}}
	}
	for _, c := range []struct {
		rule, situation string
		meet, violate   func(*layout)
	}{
		{"unplaced", "no position", nothing, func(l *layout) { l.at[0] = design.Position{} }},
		{"not_fixed", "only PLACED", nothing, func(l *layout) { l.at[0].Status = lefdef.Placed }},
		{"moved", "a fixed macro", func(l *layout) { l.fix(0) }, move(0, 2, 0)},
		{"grid", "in x", nothing, move(0, 1, 0)},
		{"grid", "in y", nothing, move(0, 0, 1)},
		{"orientation", "upside down", mirrorB, func(l *layout) { l.at[1].Orient = geom.S }},
		{"core", "the outline", move(0, -100, 0), move(0, -2, 0)},
		{"core", "the halo", func(l *layout) { l.Problem.Macros[0].Halo.Left = 100 }, move(0, -2, 0)},
		{"core", "a notch", func(l *layout) { l.addObstacle(box(0, 0, 100, 500), design.Obstacle{Outside: true}) }, move(0, -2, 0)},
		{"blockage", "a hard one", func(l *layout) { l.addObstacle(box(0, 0, 100, 500), design.Obstacle{}) }, move(0, -2, 0)},
		{"overlap", "two rectangles", move(1, -200, 0), move(1, -2, 0)},
		{"overlap", "in the notch of an L", func(l *layout) {
			l.Problem.Macros[0].Parts = []geom.Rect{box(0, 0, 200, 50), box(0, 50, 100, 100)}
			l.at[1].X, l.at[1].Y = 200, 150
		}, move(1, 0, -2)},
		{"halo", "mirrored with its macro", func(l *layout) { l.Problem.Macros[1].Halo.Right = 202 }, mirrorB},
		{"fence", "a member leaves", func(l *layout) { l.addFence(box(100, 100, 300, 200), 0) }, move(0, 2, 0)},
		{"fence", "another enters", func(l *layout) { l.addFence(box(100, 100, 500, 200), 0) }, move(1, -2, 0)},
		{"channel", "at the core's edge", func(l *layout) { l.Problem.Channels.MinWidth = 100 }, move(0, -2, 0)},
		{"channel", "between macros", func(l *layout) {
			l.Problem.Channels = placer.Channels{MaxEmpty: 10, MinWidth: 100}
			l.at[1].X = 310
		}, move(1, 2, 0)},
		{"metal", "on fixed metal", func(l *layout) {
			l.giveMetal(0, box(0, 0, 200, 100))
			l.addFixedMetal(box(300, 0, 310, 1000))
		}, move(0, 2, 0)},
		{"metal", "outside the die", func(l *layout) { l.giveMetal(0, box(-100, 0, 0, 10)) }, move(0, -2, 0)},
		{"metal", "on another macro", func(l *layout) {
			l.giveMetal(0, box(0, 0, 400, 10))
			l.giveMetal(1, box(0, 0, 200, 100))
		}, move(0, 2, 0)},
		{"pin_access", "under a routing blockage", func(l *layout) {
			l.Macros[0].Master.Pins = []design.Pin{{Name: "D", Shapes: []placer.Shape{{Box: box(0, 0, 10, 10), Kind: placer.SignalPin}}}}
			l.addFixedMetal(box(100, 0, 200, 1000))
			l.Loose = []design.Loose{{Shape: 0, Blockage: true}}
		}, move(0, 2, 0)},
		{"array", "off its slot", array, move(1, 2, 0)},
		{"array", "another orientation", array, mirrorB},
		{"array", "out of order", func(l *layout) { l.Arrays = []relations.Array{{Macros: []int{0, 1}, Counts: [2]int{2, 1}}} }, move(0, 700, 0)},
		{"abutment", "a gap", abutment, move(1, 2, 0)},
		{"abutment", "another shift", abutment, move(1, 0, 2)},
		{"offset", "another distance", func(l *layout) {
			l.Offsets = []relations.Offset{{Macro: 1, From: 0, By: [2]int64{400, 0}}}
		}, move(1, 0, 2)},
		{"alignment", "top edges", func(l *layout) {
			l.Alignments = []relations.Alignment{{Macros: []int{0, 1}, Axis: 1, Mark: settings.HighEdge}}
		}, move(1, 0, -2)},
		{"place", "from the right edge", func(l *layout) {
			l.Places = []relations.Place{{Macros: []int{1}, Mark: settings.HighEdge, Least: 300, Most: 300}}
		}, move(1, 2, 0)},
	} {
		t.Run(c.rule+"/"+c.situation, func(t *testing.T) {
			l := newLayout()
			c.meet(l)
			if verdict := Placement(l.Design, l.at); verdict.Violations != nil || verdict.Excused != nil {
				t.Fatalf("want no finding while the rule is met, got %+v", verdict)
			}
			c.violate(l)
			if found := Placement(l.Design, l.at).Violations; !slices.Equal(rulesOf(found), []string{c.rule}) {
				t.Errorf("want one violation of %s, got %+v", c.rule, found)
			}
		})
	}
}

func TestAMacroOnABlockageIsExcusedOnlyIfTheFloorplanFixesIt(t *testing.T) {
	l := newLayout()
	l.addObstacle(box(0, 0, 150, 150), design.Obstacle{})
	l.fix(0)
	if verdict := Fixed(l.Design); verdict.Violations != nil || !slices.Equal(rulesOf(verdict.Excused), []string{"blockage"}) {
		t.Errorf("fixed by the floorplan: got %+v", verdict)
	}
	l.Macros[0].Located = true
	if verdict := Fixed(l.Design); verdict.Excused != nil || !slices.Equal(rulesOf(verdict.Violations), []string{"blockage"}) {
		t.Errorf("located by the settings: got %+v", verdict)
	}
}

func TestARigidGroupThatOverlapsItselfIsRefused(t *testing.T) {
	l := newLayout()
	l.Groups = []relations.Group{{Macros: []int{0, 1}, At: []geom.Placement{{}, {X: 200}}, Rules: []string{"offset 1"}}}
	if err := Groups(l.Design); err != nil {
		t.Fatal(err)
	}
	l.Groups[0].At[1].X = 190
	if err := Groups(l.Design); err == nil || !strings.Contains(err.Error(), "a and b overlap, by 1 um") {
		t.Errorf("got %v", err)
	}
}
