package report

import (
	"fmt"
	"math/rand/v2"

	"dualplace/placer"
	"dualplace/placer/geom"
)

// awkwardNames would run as code, end a string or break an encoder if they were not kept as text.
var awkwardNames = []string{
	`</script><script>window.ran=1</script>`, `<img src=x onerror="window.ran=1">`, `<!--<script>`,
	`"it's"&amp;]]>`, "caf\xe9\x00\u2028\u202e", `{{data}}${x}\`, "存储器",
}

// chip is a square array of memories. Each has a block of cells beside it, through which it talks to the next
// memory; the first also talks to a bus of IO pins. A clock net joins everything.
func chip(macros, cellsPerMacro int) Scene {
	const pitch, width, height, wires = 100_000, 40_000, 80_000, 16
	side := 1
	for side*side < macros {
		side++
	}
	end := int64(side) * pitch
	p := &placer.Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: end, Y1: end}}
	s := Scene{
		Title: "chip", Name: "placed.def", Problem: p, Die: []geom.Point{{X: -9000, Y: -9000}, {X: end + 9000, Y: end + 9000}},
		Figures: []Figure{{"Macros", fmt.Sprint(macros)}, {"Wirelength", "1.23 m"}},
	}
	random := rand.New(rand.NewPCG(1, 2))
	cell := func(macro, i int) placer.Pin { return placer.Pin{Index: int32(macro*cellsPerMacro + i)} }
	join := func(pins ...placer.Pin) { p.Nets = append(p.Nets, placer.Net{Weight: 1, Pins: pins}) }
	var clock []placer.Pin
	for m := range macros {
		at := geom.Placement{X: int64(m%side)*pitch + 10_000, Y: int64(m/side)*pitch + 10_000, Orient: geom.Orient(m % 4)}
		name := fmt.Sprintf(`soc/%s/bank\[%d\].way\[%d\]/ram`, []string{"icache", "dcache", "l2"}[m*3/macros], m/4, m%4)
		p.Macros = append(p.Macros, placer.Macro{
			Name: name, Size: geom.Point{X: width, Y: height}, Halo: geom.Margin{Left: 3000, Bottom: 3000, Right: 3000, Top: 3000},
		})
		s.Placements, s.Masters = append(s.Placements, at), append(s.Masters, "ram_256x16")
		pin := func(i int) placer.Pin { return placer.Pin{On: placer.OnMacro, Index: int32(m), Y: int32(i) * 1000} }
		clock = append(clock, pin(0))
		for i := range cellsPerMacro {
			p.Cells = append(p.Cells, placer.Cell{Width: 1500, Height: 1400})
			s.Estimate.Cells = append(s.Estimate.Cells, geom.Point{X: at.X + 45_000 + random.Int64N(44_000), Y: at.Y + random.Int64N(height)})
			join(cell(m, i), cell(m, random.IntN(cellsPerMacro)), cell(m, random.IntN(cellsPerMacro)))
			clock = append(clock, cell(m, i))
		}
		for i := range min(wires, cellsPerMacro) {
			join(pin(i), cell(m, i))
			if m > 0 {
				join(cell(m, i), cell(m-1, i))
				continue
			}
			join(cell(m, i), placer.Pin{On: placer.OnTerminal, Index: int32(i)})
			p.Terminals = append(p.Terminals, placer.Terminal{At: geom.Point{X: -9000, Y: int64(i) * 5000}})
			s.Terminals = append(s.Terminals, Terminal{Name: fmt.Sprintf("data[%d]", i), IO: true})
		}
	}
	join(clock...)
	return s
}

// recorded adds maps and a replay in which the macros spread out from the lower left.
func recorded(s Scene) Scene {
	ramp := func(step int) placer.Map {
		m := placer.Map{Columns: 16, Rows: 8, Values: make([]float32, 128)}
		for i := range m.Values {
			m.Values[i] = float32(i*step%128) / 127
		}
		return m
	}
	s.Estimate.CellMap, s.Estimate.WireMap = ramp(1), ramp(3)
	s.Problem.Layers, s.Estimate.LayerMaps = []placer.Layer{{Name: "m1"}, {Name: "m2"}}, []placer.Map{{}, ramp(7)}
	s.Estimate.LayerMaps[1].Values[0] = -1
	s.Replay = &placer.Replay{Prices: ramp(5)}
	const frames = 20
	for f := range int64(frames) {
		frame := placer.Frame{Stage: []string{"spread", "prices"}[f*2/frames], Wirelength: 1e6 + 1e4*float64(f*f), Overlap: 1 / float64(f+1)}
		for _, at := range s.Placements {
			frame.Macros = append(frame.Macros, geom.Placement{X: at.X * f / frames, Y: at.Y * f / frames})
		}
		for _, at := range s.Estimate.Cells[:min(len(s.Estimate.Cells), 500)] {
			frame.Clusters = append(frame.Clusters, geom.Point{X: at.X * f / frames, Y: at.Y * f / frames})
		}
		s.Replay.Frames = append(s.Replay.Frames, frame)
	}
	return s
}

// faulty is what the checker sees: no cells, two macros that overlap, one with no place, and areas of each kind.
func faulty() Scene {
	s := chip(12, 0)
	p := s.Problem
	s.Placements[1].X, s.Placements[1].Y = 30_000, 20_000
	s.Unplaced = make([]bool, 12)
	s.Unplaced[5], p.Macros[7].Fixed = true, true
	p.Obstacles = []placer.Obstacle{
		{Box: geom.Rect{X0: 0, Y0: 320_000, X1: 90_000, Y1: 400_000}, Hard: true},
		{Box: geom.Rect{X0: 120_000, Y0: 320_000, X1: 200_000, Y1: 380_000}, CellRoom: 0.5},
	}
	p.Regions = []placer.Region{{Name: "cache", Boxes: []geom.Rect{{X0: 200_000, Y0: 200_000, X1: 360_000, Y1: 300_000}}}}
	s.Violations = []Violation{
		{Rule: "overlap", Message: "two memories overlap", Macros: []int{0, 1}, Boxes: []geom.Rect{{X0: 30_000, Y0: 20_000, X1: 50_000, Y1: 90_000}}},
		{Rule: "unplaced", Message: "a memory has no place", Macros: []int{5}},
	}
	return s
}

// awkward has an awkward name in each place that takes text.
func awkward(s Scene) Scene {
	for i, name := range awkwardNames {
		s.Problem.Macros[i].Name, s.Masters[i] = name, name
		s.Figures = append(s.Figures, Figure{name, name})
		s.Violations = append(s.Violations, Violation{Rule: name, Message: name, Macros: []int{i}})
		s.Problem.Regions = append(s.Problem.Regions, placer.Region{Name: name, Guide: true, Boxes: []geom.Rect{{X1: 9000, Y1: 9000}}})
		s.Terminals[i].Name = name
	}
	s.Title, s.Name = "</title>"+awkwardNames[0], awkwardNames[1]
	return s
}
