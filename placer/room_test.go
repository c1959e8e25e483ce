package placer

import (
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/room"
)

func TestADesignWithNoRoomIsToldWhyInMicrons(t *testing.T) {
	halo := geom.Margin{Left: 5000, Bottom: 5000, Right: 5000, Top: 5000}
	fence := func(width, height int64, macros ...int) []Region {
		return []Region{{Name: "cache", Boxes: []geom.Rect{{X1: width, Y1: height}}, Macros: macros}}
	}
	expectErrors(t, room.Check, ErrCannotFit, map[string]func(*Problem){
		`"ram1" (95.5 x 20 um, 105.5 x 30 um with its halo) fits nowhere`: func(p *Problem) {
			p.Macros[1].Size.X, p.Macros[1].Halo = 95500, halo
		},
		`"ram0" (30 x 20 um, 30 x 20 um with its halo) fits nowhere:`: func(p *Problem) {
			p.Obstacles = []Obstacle{{Box: geom.Rect{Y0: 19000, X1: 100000, Y1: 81000}, Hard: true}}
		},
		`fits nowhere in fence "cache"`: func(p *Problem) { p.Regions = fence(29000, 90000, 1) },
		"108.0% of the core's 10000.0 um^2 (macros 5400.0 um^2, halos 5400.0 um^2": func(p *Problem) {
			p.Macros = slices.Repeat([]Macro{{Size: p.Macros[0].Size, Halo: halo}}, 9)
		},
		"cells 8900.0 um^2":                         func(p *Problem) { p.Cells = slices.Repeat(p.Cells, 8900) },
		`fence "cache" has 1050.0 um^2`:             func(p *Problem) { p.Regions = fence(35000, 30000, 0, 1) },
		"the macros outside them need 2400.0 um^2":  func(p *Problem) { p.Regions, p.Macros = fence(100000, 79000), slices.Repeat(p.Macros, 2) },
		"100 x 100 um holds only 3 across and 5 up": func(p *Problem) { p.Macros = slices.Repeat(p.Macros, 8) },
	})
}

func TestADesignThatJustFitsIsNotRefused(t *testing.T) {
	for name, change := range map[string]func(*Problem){
		"cells in the halos": func(p *Problem) {
			p.Cells, p.Macros[0].Halo.Top = slices.Repeat(p.Cells, 8800), 40000
		},
		"macros where cells may not be": func(p *Problem) {
			p.Cells, p.Obstacles = slices.Repeat(p.Cells, 8800), []Obstacle{{Box: geom.Rect{X1: 60000, Y1: 20000}}}
		},
		"blockages on top of each other": func(p *Problem) {
			p.Obstacles = slices.Repeat([]Obstacle{{Box: geom.Rect{X0: -5000, X1: 70000, Y1: 200000}, Hard: true}}, 3)
		},
		"an array with turned macros": func(p *Problem) {
			p.Macros[0].Orients = []geom.Orient{geom.N, geom.W}
			p.Macros = slices.Repeat(p.Macros[:1], 16)
		},
	} {
		p := twoMemories()
		change(p)
		if err := room.Check(p); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
