package placer

import (
	"errors"
	"math"
	"strings"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// twoMemories is a valid problem with room to spare: two macros of 30 by 20 um in a core of 100 by 100.
func twoMemories() *Problem {
	size := geom.Point{X: 30000, Y: 20000}
	return &Problem{
		UnitsPerMicron: 1000,
		Core:           geom.Rect{X1: 100000, Y1: 100000},
		Macros:         []Macro{{Name: "ram0", Size: size}, {Name: "ram1", Size: size}},
		Cells:          []Cell{{Width: 1000, Height: 1000}},
		Terminals:      []Terminal{{Free: true}},
		Nets:           []Net{{Weight: 1, Pins: []Pin{{On: OnMacro, Index: 1}, {On: OnCell}, {On: OnTerminal}}}},
	}
}

// expectErrors applies each change to twoMemories. The check must then give the sentinel, with the change's key in its text.
func expectErrors(t *testing.T, check func(*Problem) error, sentinel error, changes map[string]func(*Problem)) {
	t.Helper()
	if err := check(twoMemories()); err != nil {
		t.Fatal(err)
	}
	for text, change := range changes {
		p := twoMemories()
		change(p)
		if err := check(p); !errors.Is(err, sentinel) || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q with %q", err, sentinel, text)
		}
	}
}

func TestAProblemThatMakesNoSenseIsRefusedWithItsCause(t *testing.T) {
	boxes := []geom.Rect{{X1: 5, Y1: 5}}
	expectErrors(t, problem.Validate, ErrInvalid, map[string]func(*Problem){
		"has no area":                  func(p *Problem) { p.Core.X1 = 0 },
		"core: rectangle":              func(p *Problem) { p.Core.X1 = math.MaxInt64 },
		"units per micron":             func(p *Problem) { p.UnitsPerMicron = -1 },
		"manufacturing grid":           func(p *Problem) { p.Grid = -5 },
		"density NaN":                  func(p *Problem) { p.Density = math.NaN() },
		"channel rule":                 func(p *Problem) { p.Channels.MinWidth = -1 },
		`"ram1" has size 0`:            func(p *Problem) { p.Macros[1].Size.X = 0 },
		`"ram0" has halo`:              func(p *Problem) { p.Macros[0].Halo.Top = -1 },
		"allows Orient(8)":             func(p *Problem) { p.Macros[0].Orients = []geom.Orient{8} },
		"stands in Orient(9)":          func(p *Problem) { p.Macros[0].Fixed, p.Macros[0].At.Orient = true, 9 },
		"stands at":                    func(p *Problem) { p.Macros[0].Placed, p.Macros[0].At.Y = true, math.MinInt64 },
		"no layer 0":                   func(p *Problem) { p.Macros[0].TrackPins = []TrackPin{{}} },
		"cell 0: size":                 func(p *Problem) { p.Cells[0].Height = -1 },
		"terminal 0: position":         func(p *Problem) { p.Terminals[0] = Terminal{At: geom.Point{X: 1 << 50}} },
		"net 0: weight +Inf":           func(p *Problem) { p.Nets[0].Weight = math.Inf(1) },
		"net 0: weight NaN":            func(p *Problem) { p.Nets[0].Weight = math.NaN() },
		"pin 0: there is no macro 2":   func(p *Problem) { p.Nets[0].Pins[0].Index = 2 },
		"pin 1: there is no cell -1":   func(p *Problem) { p.Nets[0].Pins[1].Index = -1 },
		"there is no terminal 0":       func(p *Problem) { p.Terminals = nil },
		"owner 7":                      func(p *Problem) { p.Nets[0].Pins[0].On = 7 },
		"lower-left corner first":      func(p *Problem) { p.PinEdges = []geom.Rect{{X0: 9}} },
		"obstacle 0: room for cells":   func(p *Problem) { p.Obstacles = []Obstacle{{CellRoom: 1.5}} },
		"members but no box":           func(p *Problem) { p.Regions = []Region{{Macros: []int{0}}} },
		"member 0: there is no cell 4": func(p *Problem) { p.Regions = []Region{{Boxes: boxes, Cells: []int{4}}} },
		"9 tracks 0 apart":             func(p *Problem) { p.Layers = []Layer{{Tracks: []Tracks{{Count: 9}}}} },
	})
}
