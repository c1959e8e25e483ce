package model

import (
	"math"
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/fuse"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

func TestCutRowsAreMarginsBeyondTheHaloAndLowStrips(t *testing.T) {
	const margin, row = 10, 5
	cutArea := func(gap int64, halo geom.Margin, channels problem.Channels) (area float64) {
		macro := problem.Macro{Size: geom.Point{X: 100, Y: 100}, Halo: halo}
		m := New(&problem.Problem{
			UnitsPerMicron: 1, Core: geom.Rect{X1: Side, Y1: Side}, Channels: channels,
			Macros: []problem.Macro{macro, macro}, Cells: []problem.Cell{{Width: row, Height: row}},
		})
		grid := netlist.NewGrid(m.Floor.Size, Side, Side)
		grid.Close(m.CutRows(m.Poses([]geom.Placement{{X: 300, Y: 300}, {X: 300, Y: 400 + 2*margin + gap}})))
		return math.Round(float64(grid.Sum(m.Floor.Core())))
	}
	rule := problem.Channels{RowMargin: geom.Point{X: margin, Y: margin}, MinWidth: 1}
	all := geom.Margin{Left: margin, Bottom: margin, Right: margin, Top: margin}
	for name, c := range map[string]struct{ got, want float64 }{
		"a strip of four rows":   {cutArea(4*row, all, rule), 0},
		"a strip of two rows":    {cutArea(2*row, all, rule), 120 * 2 * row},
		"a halo on one side":     {cutArea(4*row, geom.Margin{Left: margin}, rule), 2 * (120*120 - 110*100)},
		"with no rule for a cut": {cutArea(2*row, geom.Margin{}, problem.Channels{}), 0},
	} {
		if c.got != c.want {
			t.Errorf("%s: %g is cut, want %g", name, c.got, c.want)
		}
	}
}

func TestTheMembersOfARigidGroupCutRowsAsSingleMacrosDo(t *testing.T) {
	macro := problem.Macro{Size: geom.Point{X: 100, Y: 60}, Halo: geom.Margin{Left: 10, Top: 4}}
	p := &problem.Problem{
		UnitsPerMicron: 1, Core: geom.Rect{X1: Side, Y1: Side}, Macros: []problem.Macro{macro, macro},
		Channels: problem.Channels{RowMargin: geom.Point{X: 10, Y: 10}, MinWidth: 1}, Cells: []problem.Cell{{Width: 5, Height: 5}},
	}
	members := []fuse.Member{{Macro: 0}, {Macro: 1, At: geom.Placement{Y: 90, Orient: geom.W}}}
	fused := fuse.New(p, []fuse.Group{{Members: members, Mirrors: []geom.Orient{geom.FS}}})
	at := []geom.Placement{{X: 300, Y: 20, Orient: geom.FS}, {}}
	group, singles := New(fused.Problem), New(p)
	got, want := group.CutRows(group.Poses(at)), singles.CutRows(singles.Poses(fused.Split(at)))
	if len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("the group cuts %v, and its members %v", got, want)
	}
}
