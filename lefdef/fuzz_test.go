package lefdef

import (
	"errors"
	"strings"
	"testing"
)

// addSeeds adds a sample whole, packed, in UTF-16, and in parts: the fuzzer gets further with short inputs.
func addSeeds(f *testing.F, name, ending string) {
	text := sample(f, name)
	for _, seed := range []string{text, gzipped(text), encodings["UTF-16LE"](text)} {
		f.Add(seed)
	}
	var part string
	for line := range strings.Lines(text) {
		if part += line; strings.HasPrefix(line, "END") {
			f.Add(part + ending)
			part = ""
		}
	}
}

func checkFault(t *testing.T, err error) {
	if fault, ok := errors.AsType[Diagnostic](err); ok && (fault.Line < 1 || fault.Column < 1) {
		t.Errorf("%v has no place", err)
	}
	if message := err.Error(); strings.ContainsAny(message, "\n\r\x1b") || len(message) > 4000 {
		t.Errorf("%q is not one readable line", message)
	}
}

func FuzzDEF(f *testing.F) {
	addSeeds(f, "design.def", "END DESIGN")
	f.Fuzz(func(t *testing.T, content string) {
		d, err := parseDEF(t, content)
		if err != nil {
			checkFault(t, err)
			return
		}
		if !strings.HasPrefix(content, "\x1f\x8b") {
			equal(t, "copy", written(t, d), content)
		}
		for _, net := range d.Nets {
			for _, c := range net.Connections {
				pins := len(d.PinNames)
				if c.Component == OnIOPin {
					pins = len(d.Pins)
				}
				if c.Pin < 0 || int(c.Pin) >= pins || int(c.Component) >= len(d.Components) {
					t.Errorf("the connection %v of %s refers to nothing", c, net.Name)
				}
			}
		}
		moves := make([]Move, len(d.Components))
		for i := range moves {
			moves[i] = Move{i, Point{int64(i), -5}, FE}
		}
		output := written(t, d, moves...)
		for i := range d.Components {
			c := &d.Components[i]
			c.Status, c.At, c.Orient = Fixed, moves[i].At, FE
		}
		equal(t, "design read back", meaning(t, mustDEF(t, output)), meaning(t, d))
	})
}

func FuzzLEF(f *testing.F) {
	addSeeds(f, "tech.lef", "")
	addSeeds(f, "cells.lef", "")
	f.Fuzz(func(t *testing.T, content string) {
		library, err := parseLEF(t, content)
		if err != nil {
			checkFault(t, err)
			return
		}
		for name, master := range library.Masters {
			shapes := master.Obstructions
			for _, pin := range master.Pins {
				shapes = append(shapes, pin.Shapes...)
			}
			for _, shape := range shapes {
				if box := shape.Box; !(box.X0 <= box.X1 && box.Y0 <= box.Y1) {
					t.Errorf("%s has the box %v", name, box)
				}
			}
			if master.Size.X < 0 || master.Size.Y < 0 {
				t.Errorf("%s has the size %v", name, master.Size)
			}
		}
	})
}
