package lefdef

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestFloorplanIsRead(t *testing.T) {
	d := mustDEF(t, sample(t, "design.def"))
	equal(t, "warnings", d.Warnings, nil)
	equal(t, "header", fmt.Sprint(d.Name, d.UnitsPerMicron), "top1000")
	equal(t, "die", d.Die, Polygon{{-100, 0}, {90000, 0}, {90000, 50000}, {40000, 50000}, {40000, 80000}, {-100, 80000}})
	equal(t, "rows", d.Rows, []Row{
		{"r0", "unit", Point{}, N, 400, 1, Point{200, 0}, 12},
		{"r1", "unit", Point{0, 2000}, FS, 1, 1, Point{}, 13},
	})
	equal(t, "tracks", d.Tracks, []Tracks{{false, 150, 300, 300, []string{"m2", "m4"}}, {true, -100, 200, 400, []string{"m1"}}})
	equal(t, "blockages", d.Blockages, []Blockage{
		{Partial: true, MaxDensity: 40.5, Component: 2, Rects: []Rect{{0, 0, 9, 9}, {1, 2, 3, 4}}, Line: 42},
		{Soft: true, Component: None, Polygons: []Polygon{{{0, 0}, {4, 0}, {4, 4}}}, Line: 43},
	})
	equal(t, "regions", d.Regions, []Region{
		{"left", "FENCE", []Rect{{0, 0, 100, 200}, {100, 0, 400, 300}}, 21},
		{"", "", []Rect{{0, 0, 7, 8}}, 57},
	})
	equal(t, "groups", d.Groups, []Group{{"memories", []int32{0, 1}, 0, 56}, {"rest", []int32{2, 3}, 1, 57}})
}

func TestNetlistIsRead(t *testing.T) {
	d := mustDEF(t, sample(t, "design.def"))
	for i := range d.Components {
		d.Components[i].offset = 0
	}
	equal(t, "masters", d.MasterNames, []string{"ram", "inv"})
	equal(t, "components", d.Components, []Component{
		{Name: `core/mem\[0\]`, Halo: &Halo{1, 2, 3, 4, true}, Region: 0, Line: 24},
		{Name: `core/mem\[1\]`, Status: Fixed, At: Point{1000, -2000}, Orient: FS, Region: None, Line: 25},
		{Name: "core/u1", Master: 1, Status: Placed, At: Point{11, 20}, Orient: FW, Region: None, Line: 28},
		{Name: "pin", Master: 1, Region: None, Line: 29},
	})
	equal(t, "pins", d.Pins, []IOPin{
		{"in(0)", "n1", "INPUT", Clock, false, []Port{{Placed, Point{500, 600}, E, "m2", Rect{500, 590, 550, 610}}}, 32},
		{"vdd", "vdd", "", Power, true, []Port{
			{Fixed, Point{100, 100}, N, "m1", Rect{100, 100, 109, 106}},
			{Cover, Point{7, 7}, N, "", Rect{7, 7, 7, 7}},
		}, 34},
		{Name: "free", Net: "n2", Line: 38},
	})
	equal(t, "pin names", d.PinNames, []string{"a", "q[0]"})
	equal(t, "nets", d.Nets, []Net{
		{"n1", []Connection{{OnIOPin, 0}, {2, 0}, {3, 0}}, 3, Clock},
		{"n2", []Connection{{1, 1}, {OnEveryComponent, 0}, {OnIOPin, 2}}, 1, Signal},
		{"idle", nil, 1, Signal},
	})
	equal(t, "special nets", d.SpecialNets, []string{"vdd"})
}

func TestPinShapesTurnWithThePin(t *testing.T) {
	for name, want := range map[string]Point{
		"N": {1, 2}, "S": {-1, -2}, "W": {-2, 1}, "E": {2, -1}, "FN": {-1, 2}, "FS": {1, -2}, "FW": {2, 1}, "FE": {-2, -1},
	} {
		port := mustDEF(t, "PINS 1 ; - p + LAYER m ( 1 2 ) ( 1 2 ) + FIXED ( 0 0 ) "+name+" ; END PINS END DESIGN").Pins[0].Ports[0]
		equal(t, name, port.Box, Rect{want.X, want.Y, want.X, want.Y})
		equal(t, "name", port.Orient.String(), name)
	}
}

func TestTwoCornersMakeARectangularDie(t *testing.T) {
	equal(t, "die", mustDEF(t, "DIEAREA ( 5 6 ) ( -1 -2 ) ; END DESIGN").Die, Polygon{{-1, -2}, {5, -2}, {5, 6}, {-1, 6}})
}

func TestSectionsComeInAnyOrder(t *testing.T) {
	clean := sample(t, "design.def")
	nets := clean[strings.Index(clean, "\nNETS"):strings.Index(clean, "\nBEGINEXT")]
	early := edited(t, "design.def", nets, "", "\nVIAS", nets+"\nVIAS")
	equal(t, "design", meaning(t, mustDEF(t, early)), meaning(t, mustDEF(t, clean)))
}

func TestOddButReadableDEFIsWarnedOf(t *testing.T) {
	for _, c := range []struct{ old, new, warning string }{
		{"COMPONENTS 4", "COMPONENTS 2000000000", "f:23:1: COMPONENTS declares 2000000000 entries but has 4"},
		{"NETS 3", "NETS 0", "f:48:1: NETS declares 0 entries but has 3"},
		{"- idle", "- idle ( ghost a )", `f:53:12: ignored a connection to "ghost", which is not in COMPONENTS`},
		{"- idle", "- idle ( PIN ghost )", `the pin "ghost", which is not in PINS`},
		{"- rest", "- rest ghost*", `the member "ghost*" of the group "rest" matches no component`},
		{"+ UNPLACED", "+ REGION ghost", `ignored the region "ghost"`},
		{"+ SOFT POLYGON", "+ SOFT + COMPONENT ghost POLYGON", `belongs to "ghost"`},
		{"- free", "- free + GLOW 3", `unknown clause "GLOW"`},
		{"\nVIAS", "\nSPARKS 1 ;\n- a + b ;\nEND SPARKS\nVIAS", `skipped the unknown statement "SPARKS"`},
		{"\nVIAS", "\nROW r unit 0 0 N DO 0 BY 1 ;\nVIAS", "has no sites"},
		{"\nVIAS", "\nTRACKS X 0 DO 5 STEP 0 ;\nVIAS", "ignored TRACKS"},
		{"\nVIAS", "\nDIEAREA ( 0 0 ) ( 0 0 ) ;\nVIAS", "has no area"},
		{"\nEND DESIGN", "\nEND DESIGN\nmore", "after END DESIGN"},
	} {
		t.Run(c.warning, func(t *testing.T) {
			d := mustDEF(t, edited(t, "design.def", c.old, c.new))
			warnsOnce(t, d.Warnings, c.warning)
			equal(t, "design", meaning(t, d), meaning(t, mustDEF(t, sample(t, "design.def"))))
		})
	}
}

// chain is a design of many batches, in which each cell is wired to the one before it. Filler ends each statement.
func chain(cells int, filler string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "DESIGN chain ;\nCOMPONENTS %d ;\n", cells)
	for i := range cells {
		fmt.Fprintf(&text, "  - top/block_%d/cell_%d master%d + PLACED ( %d 0 ) N %s;\n", i/100, i, i/1000%50, i, filler)
	}
	fmt.Fprintf(&text, "END COMPONENTS\nPINS 0 ;\nEND PINS\nNETS %d ;\n", cells-1)
	for i := range cells - 1 {
		fmt.Fprintf(&text, "  - net_%d ( top/block_%d/cell_%d Z ) ( top/block_%d/cell_%d A%d ) + USE SIGNAL %s;\n",
			i, i/100, i, (i+1)/100, i+1, i/1000%50, filler)
	}
	return text.String() + "END NETS\nEND DESIGN\n"
}

func TestLargeSectionsAreReadTheSameOnAnyNumberOfProcessors(t *testing.T) {
	const cells = 8000
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, text := range map[string]string{
		"plain":                   chain(cells, ""),
		"on one line":             strings.ReplaceAll(chain(cells, ""), "\n", " "),
		"strings that look alike": chain(cells, "+ PROPERTY p \";\n- false entry ;\nEND NETS\n- false \" "),
	} {
		for _, processors := range []int{1, 2, 16} {
			runtime.GOMAXPROCS(processors)
			d := mustDEF(t, text)
			equal(t, name, []int{len(d.Components), len(d.Nets), len(d.Warnings)}, []int{cells, cells - 1, 0})
			for i, net := range d.Nets {
				c, to := d.Components[i], net.Connections[1]
				got := fmt.Sprint(c.At.X, d.MasterNames[c.Master], net.Name, net.Connections[0].Component, to.Component, d.PinNames[to.Pin])
				if want := fmt.Sprintf("%dmaster%dnet_%d%d %dA%d", i, i/1000, i, i, i+1, i/1000); got != want {
					t.Fatalf("%s on %d: got %s, want %s", name, processors, got, want)
				}
			}
		}
	}
}

func TestTheFirstFaultOfALargeSectionIsReported(t *testing.T) {
	text := strings.NewReplacer("( 5000 0 )", "( x 0 )", "( 7000 0 )", "( y 0 )").Replace(chain(8000, ""))
	_, err := parseDEF(t, text)
	saysThat(t, err, `f:5003:47: found "x", expected a number`)
}

func TestWarningsOfOneKindAreCounted(t *testing.T) {
	d := mustDEF(t, strings.ReplaceAll(chain(8000, ""), " Z )", " Z ) ( ghost A )"))
	equal(t, "warnings", len(d.Warnings), 3)
	saysThat(t, d.Warnings[2], "(and 7996 more like this)")
}

func TestCancellingEndsTheReading(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	in, err := openInput(ctx, saved(t, chain(8000, "")))
	if err != nil {
		t.Fatal(err)
	}
	cancel()
	_, whileParsing := readDesign(ctx, in)
	_, ofDEF := ReadDEF(ctx, "testdata/design.def")
	_, ofLEF := ReadLEF(ctx, "testdata/tech.lef")
	for _, err := range []error{whileParsing, ofDEF, ofLEF} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want the context's error", err)
		}
	}
}

// BenchmarkReadDEF shows how time and memory grow with the design.
func BenchmarkReadDEF(b *testing.B) {
	for _, cells := range []int{9_000, 90_000, 900_000} {
		b.Run(fmt.Sprint(cells, "cells"), func(b *testing.B) {
			text := chain(cells, "")
			path := saved(b, text)
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := ReadDEF(b.Context(), path); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
