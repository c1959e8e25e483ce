package main

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// Lengths are database units.
const (
	unitsPerMicron = 1000
	siteWidth      = 400
	rowHeight      = 3200
	lefHeader      = "VERSION 5.8 ;\nBUSBITCHARS \"[]\" ;\nDIVIDERCHAR \"/\" ;\n\n"
)

// pitches are those of metal1 upward. The odd metals are horizontal.
var pitches = []int{400, 400, 400, 400, 800, 800}

func microns(length int) float64 { return float64(length) / unitsPerMicron }

func techLEF() string {
	var lef strings.Builder
	fmt.Fprintf(&lef, "%sUNITS\n  DATABASE MICRONS %d ;\nEND UNITS\n\nMANUFACTURINGGRID 0.005 ;\n\n", lefHeader, unitsPerMicron)
	for i, pitch := range pitches {
		if i > 0 {
			fmt.Fprintf(&lef, "LAYER via%d\n  TYPE CUT ;\n  WIDTH 0.16 ;\n  SPACING 0.2 ;\nEND via%[1]d\n\n", i)
		}
		fmt.Fprintf(&lef, "LAYER metal%d\n  TYPE ROUTING ;\n  DIRECTION %s ;\n  PITCH %g ;\n  WIDTH %g ;\n  SPACING %[4]g ;\n"+
			"  RESISTANCE RPERSQ 0.15 ;\n  CAPACITANCE CPERSQDIST 0.0001 ;\n  EDGECAPACITANCE 0.00007 ;\nEND metal%[1]d\n\n",
			i+1, []string{"HORIZONTAL", "VERTICAL"}[i%2], microns(pitch), microns(pitch/2))
	}
	fmt.Fprintf(&lef, "SITE unit\n  CLASS CORE ;\n  SYMMETRY Y ;\n  SIZE %g BY %g ;\nEND unit\n\nEND LIBRARY\n",
		microns(siteWidth), microns(rowHeight))
	return lef.String()
}

// gate is a standard cell. Its output is Y.
type gate struct {
	name   string
	sites  int
	inputs []string
	// share is how often logic uses it.
	share int
}

var (
	flipFlop    = gate{"DFF", 16, []string{"D", "CK"}, 4}
	clockBuffer = gate{"CLKBUF", 10, []string{"A"}, 0}
	gates       = []gate{
		{"INV", 3, []string{"A"}, 3},
		{"BUF", 4, []string{"A"}, 2},
		{"NAND2", 4, []string{"A", "B"}, 5},
		{"NOR2", 4, []string{"A", "B"}, 3},
		{"XOR2", 8, []string{"A", "B"}, 1},
		{"AOI21", 5, []string{"A", "B", "C"}, 2},
		{"MUX2", 9, []string{"A", "B", "S"}, 2},
		flipFlop,
		clockBuffer,
	}
)

func writePin(lef *strings.Builder, name, direction, use, layer string, x0, y0, x1, y1 int) {
	fmt.Fprintf(lef, "  PIN %s\n    DIRECTION %s ;\n    USE %s ;\n    PORT\n      LAYER %s ;\n      RECT %g %g %g %g ;\n    END\n  END %[1]s\n",
		name, direction, use, layer, microns(x0), microns(y0), microns(x1), microns(y1))
}

func cellsLEF() string {
	var lef strings.Builder
	lef.WriteString(lefHeader)
	for _, g := range gates {
		width := g.sites * siteWidth
		fmt.Fprintf(&lef, "MACRO %s\n  CLASS CORE ;\n  ORIGIN 0 0 ;\n  SIZE %g BY %g ;\n  SYMMETRY X Y ;\n  SITE unit ;\n",
			g.name, microns(width), microns(rowHeight))
		for i, name := range g.inputs {
			writePin(&lef, name, "INPUT", "SIGNAL", "metal1", i*siteWidth+100, 900, i*siteWidth+300, 1900)
		}
		writePin(&lef, "Y", "OUTPUT", "SIGNAL", "metal1", width-300, 900, width-100, 2300)
		writePin(&lef, "VDD", "INOUT", "POWER", "metal1", 0, rowHeight-200, width, rowHeight+200)
		writePin(&lef, "VSS", "INOUT", "GROUND", "metal1", 0, -200, width, 200)
		fmt.Fprintf(&lef, "END %s\n\n", g.name)
	}
	return lef.String() + "END LIBRARY\n"
}

// memory is a macro with all its signal pins on the left side.
type memory struct {
	kind                       string
	words, bits, width, height int
}

var (
	bankRAM  = memory{"sram", 1024, 32, 112_000, 80_000}
	dataRAM  = memory{"sram", 256, 32, 56_000, 51_200}
	tagRAM   = memory{"sram", 64, 20, 32_000, 35_200}
	register = memory{"regfile", 32, 32, 28_000, 64_000}
	bootROM  = memory{"rom", 512, 16, 72_000, 32_000}
	memories = []memory{bankRAM, dataRAM, tagRAM, register, bootROM}
)

func (m memory) name() string { return fmt.Sprintf("%s_%dx%d", m.kind, m.words, m.bits) }

func bus(name string, width int) []string {
	names := make([]string, width)
	for i := range names {
		names[i] = fmt.Sprintf("%s[%d]", name, i)
	}
	return names
}

func (m memory) inputs() []string {
	inputs := append(bus("addr", bits.Len(uint(m.words-1))), "ce")
	if m.kind == "rom" {
		return inputs
	}
	return slices.Concat(inputs, []string{"we"}, bus("din", m.bits))
}

func (m memory) outputs() []string { return bus("dout", m.bits) }

func memoriesLEF() string {
	var lef strings.Builder
	lef.WriteString(lefHeader)
	for _, m := range memories {
		fmt.Fprintf(&lef, "MACRO %s\n  CLASS BLOCK ;\n  ORIGIN 0 0 ;\n  SIZE %g BY %g ;\n  SYMMETRY X Y ;\n",
			m.name(), microns(m.width), microns(m.height))
		pins := slices.Concat([]string{"clk"}, m.inputs(), m.outputs())
		step := m.height / len(pins) / pitches[2] * pitches[2]
		for i, name := range pins {
			direction, y := "INPUT", (m.height-step*len(pins))/2/pitches[2]*pitches[2]+pitches[2]/2+i*step
			if i > len(m.inputs()) {
				direction = "OUTPUT"
			}
			writePin(&lef, name, direction, "SIGNAL", "metal3", 0, y-100, 600, y+100)
		}
		writePin(&lef, "VDD", "INOUT", "POWER", "metal4", 4000, 400, 5200, m.height-400)
		writePin(&lef, "VSS", "INOUT", "GROUND", "metal4", m.width-5200, 400, m.width-4000, m.height-400)
		lef.WriteString("  OBS\n")
		for layer := 1; layer <= 3; layer++ {
			fmt.Fprintf(&lef, "    LAYER metal%d ;\n    RECT 0.8 0 %g %g ;\n", layer, microns(m.width), microns(m.height))
		}
		fmt.Fprintf(&lef, "  END\nEND %s\n\n", m.name())
	}
	return lef.String() + "END LIBRARY\n"
}
