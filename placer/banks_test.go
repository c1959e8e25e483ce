package placer

import (
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

func TestBanksAreArraysOfMirroredPairsFromTheEdgesInward(t *testing.T) {
	p := bankedChip(8)
	o := Options{Effort: 2, Style: StyleBanks, Threads: 1}
	r := mustPlace(t, p, o)
	if len(r.Banks) != len(p.Macros) || slices.Min(r.Banks) < 1 || slices.Max(r.Banks) > len(p.Macros)/3 {
		t.Fatalf("the banks are %v", r.Banks)
	}
	if pairs, ragged := outOfLine(p, r.Macros, 0); ragged > 0 {
		t.Errorf("%d of %d neighbours are out of line", ragged, pairs)
	}
	var boxes []geom.Rect
	for bank := 1; bank <= slices.Max(r.Banks); bank++ {
		columns, rows, members := map[int64]geom.Orient{}, map[int64]bool{}, 0
		var box geom.Rect
		for i, at := range r.Macros {
			if foot := problem.Footprint(&p.Macros[i], at)[0]; r.Banks[i] == bank {
				if members++; members == 1 {
					box = foot
				}
				columns[at.X], rows[at.Y], box = at.Orient&geom.FN, true, box.Union(foot)
			}
		}
		mirrored := 0
		for _, mirror := range columns {
			mirrored += int(mirror)
		}
		if len(columns)*len(rows) != members || mirrored < len(columns)/2 || mirrored > (len(columns)+1)/2 {
			t.Errorf("bank %d has %d macros in %d rows and the columns %v", bank, members, len(rows), columns)
		}
		boxes = append(boxes, box)
	}
	const reach = 16_000 // two halves of the widest channel
	for k, box := range boxes {
		near := box.Grow(geom.Margin{Left: reach, Bottom: reach, Right: reach, Top: reach})
		if p.Core.Contains(near) && !slices.ContainsFunc(slices.Delete(slices.Clone(boxes), k, k+1), near.Overlaps) {
			t.Errorf("bank %d, at %v, touches neither an edge nor another", k+1, box)
		}
	}
	if o.Threads = 3; !slices.Equal(mustPlace(t, p, o).Macros, r.Macros) {
		t.Error("three threads give other banks than one")
	}
}

func TestBanksKeepToFencesAndOffBlockages(t *testing.T) {
	p := bankedChip(4)
	p.Regions = []Region{{Boxes: []geom.Rect{{X0: 100_000, Y0: 100_000, X1: 200_000, Y1: 220_000}}, Macros: []int{0, 1, 2, 3}}}
	p.Obstacles = []Obstacle{{Box: geom.Rect{X1: 300_000, Y1: 40_000}, Hard: true}}
	r := mustPlace(t, p, Options{Effort: 2, Style: StyleBanks})
	if _, ragged := outOfLine(p, r.Macros, 0); r.Banks == nil || ragged > 0 || slices.Contains(r.Banks[4:], r.Banks[0]) {
		t.Errorf("the banks are %v, with %d neighbours out of line", r.Banks, ragged)
	}
}

func TestRandomFloorplansWithCellsArePlacedLegallyInBothStyles(t *testing.T) {
	eachFloorplan(t, func(t *testing.T, seed uint64, p *plot) {
		if seed%16 != 0 {
			return
		}
		// Macros of the smallest size fit wherever the known ones do.
		small := p.Macros[0].Size
		for _, m := range p.Macros {
			small = geom.Point{X: min(small.X, m.Size.X), Y: min(small.Y, m.Size.Y)}
		}
		p.Channels, p.Nets = Channels{}, nil
		for i := range p.Macros {
			if m := &p.Macros[i]; !m.Fixed {
				m.Size = small
			}
			p.Cells, p.Nets = append(p.Cells, Cell{Width: 2000, Height: 1000}), append(p.Nets, wire(cellPin(i), macroPin(i, 0, 0), cellPin(i/2)))
		}
		for _, style := range []Style{StyleFree, StyleBanks} {
			r, err := Place(t.Context(), p.Problem, Options{Effort: 1, Seed: seed, Threads: 1, Style: style})
			p.mustBeLegal(t, string(style), r.Macros, err)
		}
	})
}
