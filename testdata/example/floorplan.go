package main

import (
	"fmt"
	"strings"
)

const (
	rows, sitesInRow = 190, 1900
	// border is the distance from the core to the die.
	border    = 4 * rowHeight
	dieWidth  = sitesInRow*siteWidth + 2*border
	dieHeight = rows*rowHeight + 2*border
	// portStep is the distance between IO pins: a multiple of the pitch.
	portStep = 3200
)

type side int

const (
	left side = iota
	bottom
	right
	top
)

func floorplanDEF(c *chip) string {
	var def strings.Builder
	fmt.Fprintf(&def, "VERSION 5.8 ;\nDIVIDERCHAR \"/\" ;\nBUSBITCHARS \"[]\" ;\nDESIGN quad_soc ;\nUNITS DISTANCE MICRONS %d ;\n", unitsPerMicron)
	fmt.Fprintf(&def, "DIEAREA ( 0 0 ) ( %d %d ) ;\n", dieWidth, dieHeight)
	for i := range rows {
		fmt.Fprintf(&def, "ROW row%d unit %d %d %s DO %d BY 1 STEP %d 0 ;\n",
			i, border, border+i*rowHeight, []string{"N", "FS"}[i%2], sitesInRow, siteWidth)
	}
	for i, pitch := range pitches {
		fmt.Fprintf(&def, "TRACKS X %d DO %d STEP %d LAYER metal%d ;\n", pitch/2, dieWidth/pitch, pitch, i+1)
		fmt.Fprintf(&def, "TRACKS Y %d DO %d STEP %d LAYER metal%d ;\n", pitch/2, dieHeight/pitch, pitch, i+1)
	}
	fmt.Fprintf(&def, "COMPONENTS %d ;\n", len(c.components))
	for _, component := range c.components {
		fmt.Fprintf(&def, "  - %s %s ;\n", component.name, component.master)
	}
	def.WriteString("END COMPONENTS\n")
	writePorts(&def, c.ports)
	// The corner is kept for a PLL.
	fmt.Fprintf(&def, "BLOCKAGES 1 ;\n  - PLACEMENT RECT ( %d %[1]d ) ( %d %d ) ;\nEND BLOCKAGES\n", border, border+120_000, border+96_000)
	def.WriteString("SPECIALNETS 2 ;\n  - VDD ( * VDD ) + USE POWER ;\n  - VSS ( * VSS ) + USE GROUND ;\nEND SPECIALNETS\n")
	fmt.Fprintf(&def, "NETS %d ;\n", len(c.nets))
	for _, n := range c.nets {
		fmt.Fprintf(&def, "  - %s ( %s ) ;\n", n.name, strings.Join(n.ends, " ) ( "))
	}
	return def.String() + "END NETS\nEND DESIGN\n"
}

// writePorts lines the pins of each side up around its middle.
func writePorts(def *strings.Builder, ports []port) {
	var count, done [4]int
	for _, p := range ports {
		count[p.side]++
	}
	fmt.Fprintf(def, "PINS %d ;\n", len(ports))
	for _, p := range ports {
		along := func(length int) int { return (length/portStep/2-count[p.side]/2+done[p.side])*portStep + pitches[2]/2 }
		var x, y int
		shape := "metal3 ( -400 -100 ) ( 400 100 )"
		switch p.side {
		case left:
			x, y = 400, along(dieHeight)
		case right:
			x, y = dieWidth-400, along(dieHeight)
		case bottom:
			x, y, shape = along(dieWidth), 400, "metal4 ( -100 -400 ) ( 100 400 )"
		case top:
			x, y, shape = along(dieWidth), dieHeight-400, "metal4 ( -100 -400 ) ( 100 400 )"
		}
		done[p.side]++
		fmt.Fprintf(def, "  - %s + NET %[1]s + DIRECTION %s + USE SIGNAL\n    + LAYER %s + FIXED ( %d %d ) N ;\n",
			p.name, p.direction, shape, x, y)
	}
	def.WriteString("END PINS\n")
}
