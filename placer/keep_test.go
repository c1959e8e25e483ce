package placer

import (
	"slices"
	"testing"

	"dualplace/placer/geom"
)

// withPlaces is a copy of the problem whose first macros are Placed.
func withPlaces(p Problem, at []geom.Placement) Problem {
	p.Macros = slices.Clone(p.Macros)
	for i, a := range at {
		p.Macros[i].At, p.Macros[i].Placed = a, true
	}
	return p
}

func movedFrom(earlier, at []geom.Placement) (moved []int) {
	for i := range earlier {
		if at[i] != earlier[i] {
			moved = append(moved, i)
		}
	}
	return moved
}

var keeping = Options{Effort: 2, Start: StartKept}

// bottomRow has the macros of a bankedChip side by side, from the lower left corner.
func bottomRow(count int) (at []geom.Placement) {
	for i := range int64(count) {
		at = append(at, geom.Placement{X: 2000 + 33_000*i, Y: 1000})
	}
	return at
}

func TestKeptMacrosStayHoweverPoorTheirPlaces(t *testing.T) {
	p := bankedChip(4)
	var earlier []geom.Placement
	for i := range int64(8) {
		earlier = append(earlier, geom.Placement{X: 2000 + 266_000*(i%2), Y: 1000 + 80_000*(i/2), Orient: geom.Orient(i % 2 * 2)})
	}
	r := mustPlace(t, withPlaces(p, earlier), keeping)
	if moved := movedFrom(earlier, r.Macros); moved != nil || r.FreshGain < 0.2 {
		t.Errorf("macros %v moved, and a fresh run is said to gain %.2f", moved, r.FreshGain)
	}
	fresh := mustPlace(t, p, Options{Effort: 2}).Macros
	if again := mustPlace(t, withPlaces(p, fresh), keeping); !slices.Equal(again.Macros, fresh) || again.FreshGain > 0.1 {
		t.Errorf("of a fresh result, %v moved, and another run is said to gain %.2f", movedFrom(fresh, again.Macros), again.FreshGain)
	}
}

func TestANewMacroGoesToItsWiresAndMovesNoOther(t *testing.T) {
	p, earlier := bankedChip(4), bottomRow(8)
	p.Macros = append(p.Macros, Macro{Name: "new", Size: geom.Point{X: 40_000, Y: 40_000}})
	for range 50 {
		p.Nets = append(p.Nets, wire(macroPin(8, 0, 0), addTerminal(&p, Terminal{At: geom.Point{X: 300_000, Y: 300_000}})))
	}
	at := mustPlace(t, withPlaces(p, earlier), keeping).Macros
	if moved := movedFrom(earlier, at); moved != nil || min(at[8].X, at[8].Y) < 220_000 {
		t.Errorf("macros %v moved, and the new one is at %v", moved, at[8])
	}
}

func TestAGrownMacroGivesWayRatherThanPushItsRow(t *testing.T) {
	p, earlier := bankedChip(4), bottomRow(8)
	p.Macros[2].Size.X += 3000
	if moved := movedFrom(earlier, mustPlace(t, withPlaces(p, earlier), keeping).Macros); !slices.Equal(moved, []int{2}) {
		t.Errorf("macros %v moved", moved)
	}
}

func TestANewMacroPushesWhereThereIsNoOtherRoom(t *testing.T) {
	p := Problem{Core: geom.Rect{X1: 500, Y1: 100}, Macros: slices.Repeat([]Macro{{Size: geom.Point{X: 100, Y: 100}}}, 5)}
	earlier := []geom.Placement{{X: 0}, {X: 100}, {X: 240}, {X: 400}}
	p.Nets = []Net{wire(macroPin(4, 50, 50), addTerminal(&p, Terminal{At: geom.Point{X: 350}}))}
	if moved := movedFrom(earlier, mustPlace(t, withPlaces(p, earlier), keeping).Macros); !slices.Equal(moved, []int{2}) {
		t.Errorf("macros %v moved", moved)
	}
}

func TestASmallerCoreMovesOnlyWhatIsInTheWay(t *testing.T) {
	p, earlier := bankedChip(4), bottomRow(8)
	p.Core.X1 = 260_000
	if moved := movedFrom(earlier, mustPlace(t, withPlaces(p, earlier), keeping).Macros); !slices.Equal(moved, []int{7}) {
		t.Errorf("macros %v moved", moved)
	}
}

func TestRandomFloorplansAreKeptOrMended(t *testing.T) {
	eachFloorplan(t, func(t *testing.T, seed uint64, p *plot) {
		if seed%8 != 0 {
			return
		}
		o := Options{Effort: 1, Seed: seed, Threads: 1, Start: StartKept}
		kept := withPlaces(p.Problem, p.known)
		if r, err := Place(t.Context(), kept, o); err != nil || !slices.Equal(r.Macros, p.known) {
			t.Fatalf("a legal placement was not kept: %v", err)
		}
		for i, anywhere := range p.target() {
			if m := &kept.Macros[i]; !m.Fixed && p.IntN(4) == 0 {
				m.At, m.Placed = anywhere, p.IntN(2) == 0
			}
		}
		r, err := Place(t.Context(), kept, o)
		p.mustBeLegal(t, "keeping", r.Macros, err)
	})
}
