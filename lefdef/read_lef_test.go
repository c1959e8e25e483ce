package lefdef

import (
	"fmt"
	"strings"
	"testing"
)

func TestTechnologyIsRead(t *testing.T) {
	l := mustLEF(t, sample(t, "tech.lef"))
	equal(t, "library", l, &Library{
		UnitsPerMicron: 2000,
		Grid:           0.005,
		Layers: []Layer{
			{Name: "m1", Type: "ROUTING", Direction: "HORIZONTAL", Pitch: Vector{0.2, 0.2}, Width: 0.1, Spacing: 0.1},
			{Name: "cut1", Type: "CUT"},
			{Name: "m2", Type: "ROUTING", Direction: "VERTICAL", Pitch: Vector{0.3, 0.4}, HasOffset: true},
			{Name: "outline", Type: "OVERLAP"},
		},
		Sites:   map[string]Site{"unit": {"CORE", Vector{0.2, 2}}},
		Masters: map[string]*Master{},
	})
}

func TestMastersAreRead(t *testing.T) {
	l := mustLEF(t, sample(t, "cells.lef"))
	equal(t, "warnings", l.Warnings, nil)
	equal(t, "cell", l.Masters["inv"], &Master{
		Name: "inv", Class: "CORE", Size: Vector{0.6, 2}, Site: "unit", File: "f", Line: 3,
		Pins: []MasterPin{{"a", "INPUT", Signal, []Shape{{Layer: "m1", Box: Box{0.1, 0.5, 0.2, 1}}}}},
	})
	equal(t, "block", l.Masters["ram"], &Master{
		Name: "ram", Class: "BLOCK", Subclass: "BLACKBOX", Size: Vector{40, 20.5}, Origin: Vector{1, -2},
		Symmetry: Symmetry{X: true, R90: true}, File: "f", Line: 15,
		Pins: []MasterPin{
			{"q[0]", "OUTPUT", Signal, []Shape{
				{Layer: "m2", Box: Box{0, 3, 1, 4}},
				{Layer: "m2", Box: Box{4, 4, 10, 6}},
				{Layer: "m1", Box: Box{0, -4, 5, 1}},
				{Box: Box{7, 8, 7, 8}},
			}},
			{Name: "vdd!", Use: Power},
		},
		Obstructions: []Shape{{"outline", Box{0, 0, 4, 2}, []Vector{{0, 0}, {4, 0}, {4, 2}}}},
	})
}

func TestLengthsConvertToTheDesignsUnits(t *testing.T) {
	equal(t, "size", Vector{0.145, 1.005}.Units(1000), Point{145, 1005})
	equal(t, "box", Box{-0.145, 0, 0.07, 2.3}.Units(2000), Rect{-290, 0, 140, 4600})
}

func TestLEFsComeInAnyOrder(t *testing.T) {
	tech := sample(t, "tech.lef")
	// A block's LEF that repeats bits of the technology.
	cells := "UNITS DATABASE MICRONS 1000 ; END UNITS MANUFACTURINGGRID 0.001 ; LAYER m2 TYPE ROUTING ; END m2\n" + sample(t, "cells.lef")
	clean := meaning(t, mustLEF(t, tech, sample(t, "cells.lef")))
	for _, files := range [][]string{{tech, cells}, {cells, tech}} {
		l, err := ReadLEF(t.Context(), saved(t, files[0]), saved(t, files[1]))
		if err != nil {
			t.Fatal(err)
		}
		equal(t, "library", meaning(t, l), clean)
		warnsOnce(t, l.Warnings, "ignored the MANUFACTURINGGRID 0.001; the technology's is 0.005")
	}
}

func TestLEFsJoinedWithCatAreReadToTheEnd(t *testing.T) {
	tech, cells := sample(t, "tech.lef"), sample(t, "cells.lef")
	equal(t, "library", meaning(t, mustLEF(t, tech+"\ufeff"+cells)), meaning(t, mustLEF(t, tech, cells)))
}

func TestTheFirstOfTwoDefinitionsHolds(t *testing.T) {
	const small, large = "MACRO m SIZE 1 BY 1 ; END m", "MACRO m SIZE 2 BY 2 ; END m"
	warnsOnce(t, mustLEF(t, small, "\n"+small).Warnings, `f:2:1: the master "m" is defined twice, the same way`)
	l := mustLEF(t, small, large)
	warnsOnce(t, l.Warnings, "in different ways; the first, at f:1, is used")
	equal(t, "size", l.Masters["m"].Size, Vector{1, 1})
	warnsOnce(t, mustLEF(t, "SITE s SIZE 1 BY 1 ; END s SITE s SIZE 1 BY 2 ; END s").Warnings, "1 by 1 is used")
}

func TestARepeatedPinIsOnePin(t *testing.T) {
	const pin = "PIN a PORT LAYER m ; RECT 0 0 1 1 ; END END a "
	pins := mustLEF(t, "MACRO m "+pin+pin+"END m").Masters["m"].Pins
	equal(t, "pins and shapes", []int{len(pins), len(pins[0].Shapes)}, []int{1, 2})
}

func TestOddButReadableLEFIsWarnedOf(t *testing.T) {
	warnsOnce(t, mustLEF(t, edited(t, "cells.lef", "SYMMETRY", "SYMMETRI")).Warnings, `f:20:3: skipped the unknown statement "SYMMETRI"`)
	warnsOnce(t, mustLEF(t, edited(t, "cells.lef", "5.8", "5.4", "END LIBRARY", "")).Warnings, "check that it is not cut off")
	equal(t, "warnings", mustLEF(t, edited(t, "cells.lef", "END LIBRARY", "")).Warnings, nil)
}

func BenchmarkReadLEF(b *testing.B) {
	var text strings.Builder
	for i := range 2000 {
		text.WriteString(strings.NewReplacer("inv", fmt.Sprint("inv", i), "ram", fmt.Sprint("ram", i)).Replace(sample(b, "cells.lef")))
	}
	path := saved(b, text.String())
	b.SetBytes(int64(text.Len()))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := ReadLEF(b.Context(), path); err != nil {
			b.Fatal(err)
		}
	}
}
