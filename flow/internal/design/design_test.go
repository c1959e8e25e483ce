package design

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

func built(t *testing.T, body string, flags map[string]any) *Design {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.def")
	if err := os.WriteFile(path, []byte("DESIGN t ;\nUNITS DISTANCE MICRONS 1000 ;\n"+body+"\nEND DESIGN\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	s, err := settings.Load(flags, []string{"DUALPLACE_LEF=../../../testdata/small/tech.lef ../../../testdata/small/cells.lef"})
	if err != nil {
		t.Fatal(err)
	}
	d, _, err := Read(t.Context(), s, path, ToPlace)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestSignalNetsKeepTheirPinsAndSupplyNetsAreLeftOut(t *testing.T) {
	p := built(t, `DIEAREA ( 0 0 ) ( 99000 99000 ) ;
COMPONENTS 4 ; - m RAM ; - g INV + PLACED ( 0 0 ) N ; - h INV + FIXED ( 5000 4000 ) FN ; - tap TAP + PLACED ( 0 0 ) N ; END COMPONENTS
PINS 2 ; - in + NET in ; - vdd + NET v3 + USE POWER ; END PINS
NETS 6 ;
- v0 ( m D ) ( g A ) + USE GROUND ; - v1 ( g A ) ( g VDD ) ; - v2 ( g A ) ( m VDD ) ; - v3 ( g A ) ( PIN vdd ) ; - lone ( g Y ) ;
- in ( PIN in ) ( m Q ) ( g A ) ( h A ) + WEIGHT 2 ;
END NETS`, nil).Problem
	wantNets := []placer.Net{{Weight: 2, Pins: []placer.Pin{
		{On: placer.OnTerminal}, {On: placer.OnMacro, X: 200, Y: 6100}, {On: placer.OnCell}, {On: placer.OnTerminal, Index: 1},
	}}}
	wantTerminals := []placer.Terminal{{Free: true}, {At: geom.Point{X: 5800, Y: 5000}}}
	if !reflect.DeepEqual(p.Nets, wantNets) || !slices.Equal(p.Terminals, wantTerminals) || len(p.Cells) != 1 {
		t.Errorf("nets %+v, terminals %+v, cells %+v", p.Nets, p.Terminals, p.Cells)
	}
}

func TestSoftAndPartialBlockagesLowerTheRoomForCells(t *testing.T) {
	p := built(t, `DIEAREA ( 0 0 ) ( 99 99 ) ;
BLOCKAGES 2 ; - PLACEMENT + SOFT RECT ( 0 0 ) ( 9 9 ) ; - PLACEMENT + PARTIAL 40 RECT ( 0 0 ) ( 9 9 ) ; END BLOCKAGES`, nil).Problem
	box := geom.Rect{X1: 9, Y1: 9}
	if !slices.Equal(p.Obstacles, []placer.Obstacle{{Box: box}, {Box: box, CellRoom: 0.4}}) {
		t.Errorf("obstacles %+v", p.Obstacles)
	}
}

func TestClosedEdgesGoByTheSideTheyFaceWhicheverWayTheDieIsDrawn(t *testing.T) {
	want := []geom.Rect{{X1: 2000}, {X0: 3000, X1: 9000}, {X0: 4000, Y0: 4000, X1: 9000, Y1: 4000}, {Y0: 9000, X1: 4000, Y1: 9000}}
	for _, die := range []string{
		"( 0 0 ) ( 9000 0 ) ( 9000 4000 ) ( 4000 4000 ) ( 4000 9000 ) ( 0 9000 )",
		"( 0 0 ) ( 0 9000 ) ( 4000 9000 ) ( 4000 4000 ) ( 9000 4000 ) ( 9000 0 )",
	} {
		got := built(t, "DIEAREA "+die+" ;", map[string]any{"closed_edge": []string{"left", "right", "bottom:2:3"}}).Problem.PinEdges
		if len(got) != len(want) || slices.ContainsFunc(want, func(r geom.Rect) bool { return !slices.Contains(got, r) }) {
			t.Errorf("%s: open edges %v", die, got)
		}
	}
}

func TestBothPackagesNumberOrientationsAlike(t *testing.T) {
	for o := lefdef.N; o <= lefdef.E; o++ {
		if geom.Orient(o).String() != o.String() {
			t.Errorf("%v becomes %v", o, geom.Orient(o))
		}
	}
}

func TestPatternsKeepCaseAndTakeBracketsAsText(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		want          bool
	}{
		{"u[0]", `u\[0\]`, true}, {`u\[0\]`, "u[0]", true}, {"u[01]", "u0", false}, {"U*", "u0", false}, {"*", "a/b", true},
		{"a.*[?]", `a.b\/c\[3\]`, true}, {"a.*", "ab", false}, {"ram", "ram0", false}, {"$(x)+?", "$(x)+1", true},
	} {
		if got := compile([]string{c.pattern}).match(c.name); got != c.want {
			t.Errorf("%s against %s: %t", c.pattern, c.name, got)
		}
	}
}
