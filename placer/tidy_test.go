package placer

import (
	"fmt"
	"slices"
	"testing"

	"dualplace/placer/geom"
)

// outOfLine counts the pairs of equal macros that face each other across less than half a macro, and those of them whose
// edges differ by more than a tolerance.
func outOfLine(p Problem, at []geom.Placement, tolerance int64) (pairs, ragged int) {
	for i, m := range p.Macros {
		for j, other := range p.Macros[:i] {
			dx, dy := max(at[i].X-at[j].X, at[j].X-at[i].X), max(at[i].Y-at[j].Y, at[j].Y-at[i].Y)
			beside := dy < m.Size.Y && dx < m.Size.X*3/2+m.Halo.Left+m.Halo.Right
			above := dx < m.Size.X && dy < m.Size.Y*3/2+m.Halo.Bottom+m.Halo.Top
			if m.Size != other.Size || !beside && !above {
				continue
			}
			if pairs++; beside && dy > tolerance || above && dx > tolerance {
				ragged++
			}
		}
	}
	return pairs, ragged
}

func skipping(parts ...string) Options { return Options{Effort: 2, Algorithm: Algorithm{Skip: parts}} }

func TestNeighbouringCopiesLineUpExactlyForLittleWire(t *testing.T) {
	p := bankedChip(10)
	loose := mustPlace(t, p, skipping("tidy"))
	if _, ragged := outOfLine(p, loose.Macros, 0); ragged == 0 {
		t.Fatal("the copies line up without tidying, so this tests nothing")
	}
	for _, o := range []Options{skipping(), skipping("fit")} {
		r := mustPlace(t, p, o)
		if pairs, ragged := outOfLine(p, r.Macros, 0); pairs < 10 || ragged > 0 {
			t.Errorf("without %v, %d of %d neighbours are out of line", o.Algorithm.Skip, ragged, pairs)
		}
		if ratio := r.Estimate.Wirelength / loose.Estimate.Wirelength; ratio > 1.1 {
			t.Errorf("without %v, tidying takes %.2f times the wire", o.Algorithm.Skip, ratio)
		}
	}
}

func TestMirrorImagesLineUpAsFarAsTheirTracksAllow(t *testing.T) {
	const pitch = 280
	p := bankedChip(10)
	p.Layers = []Layer{{Horizontal: true, Tracks: []Tracks{{Start: 0, Step: pitch, Count: 1100}}}}
	pins := []TrackPin{{Box: geom.Rect{Y0: 9000, X1: 100, Y1: 9100}}}
	for i := range p.Macros {
		p.Macros[i].TrackPins = pins
	}
	at := mustPlace(t, p, skipping()).Macros
	if pairs, ragged := outOfLine(p, at, pitch/2); ragged > 0 {
		t.Errorf("%d of %d neighbours are over half a track out of line", ragged, pairs)
	}
	for i, a := range at {
		if pin := a.Locate(pins[0].Box, p.Macros[i].Size); (pin.Y0+pin.Y1)/2%pitch != 0 {
			t.Errorf("the pin of macro %d is off track, at %v", i, pin)
		}
	}
}

func TestCopiesLineUpWithNoCells(t *testing.T) {
	p, _ := mesh(4)
	p.Core.X1, p.Core.Y1 = 2*p.Core.X1, 2*p.Core.Y1
	// Each wire draws its block a tenth of a side out of line.
	for _, net := range p.Nets {
		net.Pins[0].X, net.Pins[0].Y = net.Pins[0].X+1000, net.Pins[0].Y+1000
	}
	if pairs, ragged := outOfLine(p, mustPlace(t, p, skipping("tidy")).Macros, 0); 2*ragged < pairs {
		t.Fatal("the copies line up without tidying, so this tests nothing")
	}
	if pairs, ragged := outOfLine(p, mustPlace(t, p, skipping()).Macros, 0); 5*ragged > pairs {
		t.Errorf("%d of %d neighbours are out of line", ragged, pairs)
	}
}

func TestMacrosOfDifferentMastersAreNotTidied(t *testing.T) {
	p := bankedChip(4)
	for i := range p.Macros {
		p.Macros[i].Master = fmt.Sprint("ram", i)
	}
	if !slices.Equal(mustPlace(t, p, skipping()).Macros, mustPlace(t, p, skipping("tidy")).Macros) {
		t.Error("tidying changed the placement")
	}
}
