package message

import (
	"strings"
	"testing"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/outcome"
	"dualplace/placer"
	"dualplace/placer/geom"
)

func TestCrowdingIsToldByHowBadItIs(t *testing.T) {
	for _, c := range []struct {
		fill, density float64
		want          string
	}{
		{0.6, 0.6, ""},
		{0.85, 0, ""},
		{0.7, 0.6, "the density 0.6 cannot be met"},
		{0.95, 0, "the cells need a density of 0.95"},
		{1.2, 0.6, "the cells do not fit at any density"},
	} {
		got := strings.Join(CrowdingWarnings(c.fill, c.density), "\n")
		if !strings.HasPrefix(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("fill %g at density %g: got %q, want %q", c.fill, c.density, got, c.want)
		}
	}
}

func TestANarrowChannelIsNamedByItsMacros(t *testing.T) {
	size := geom.Point{X: 100, Y: 100}
	o := &outcome.Outcome{
		Summary: outcome.Summary{UnitsPerMicron: 1},
		Design:  &design.Design{Problem: placer.Problem{Macros: []placer.Macro{{Name: "right", Size: size}, {Name: "left", Size: size}}}},
	}
	o.Result.Estimate.Bottlenecks = []placer.Bottleneck{{Box: geom.Rect{X0: 100, Y0: 50, X1: 110, Y1: 50}, Tracks: 5, Wires: 9, Lack: 8}}
	got := OverflowWarnings(o, []geom.Placement{{X: 110}, {}}, "widen it")
	const want = "between left and right at (105, 50) um has 5 tracks for 9 wires, and should be 19 um wide, not 10; widen it"
	if len(got) != 1 || !strings.HasSuffix(got[0], want) {
		t.Errorf("got %q, want it to end in %q", got, want)
	}
}
