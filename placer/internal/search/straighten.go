package search

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/route"
)

const (
	// Lining up gets firmer in so many rounds, until at most this share of the neighbours is out of line.
	firstFirmness, firmnessGrowth, straighteningRounds, straightEnough = 0.25, 1.6, 7, 0.1
	// channelWeight keeps a channel open against any wish to line up.
	channelWeight = 1 << 28
)

// straighten is the stage that lines up copies that are on no grid: in a design with no cells, or after their channels
// were opened. It keeps the best of its rounds that routes as well as the winner does.
func straighten(trials *runner, winner *candidate) *candidate {
	d := trials.design
	if d.tidier == nil || trials.clock.isUp() || d.model.HasCells() && d.tidier.Ragged(winner.at) <= straightEnough {
		return winner
	}
	straightened := trials.batch(d.levels.Flat, 1, func(t *trial, _ int) {
		routesOf := func(c *candidate) estimate.Routes {
			if !d.estimator.SeesTracks() {
				return estimate.Routes{Routing: &route.Routing{}}
			}
			return d.estimator.Route(t.clock.limited, c.at, c.layout)
		}
		t.candidate = *winner
		before := routesOf(winner)
		rounds := t.straightenings(channelBonds(winner.at, before.Wanted))
		t.candidate = *rounds[slices.IndexFunc(rounds, func(c *candidate) bool {
			return slices.Equal(c.at, winner.at) || t.clock.isUp() || routesOf(c).Overflow <= before.Overflow
		})]
	})[0]
	if trials.clock.isUp() {
		return winner
	}
	return straightened
}

// straightenings ranks the trial's placement and ever straighter ones. With cells, a score is dear and only the last has one.
func (t *trial) straightenings(channels [2][]legal.Bond) []*candidate {
	d := t.design
	t.priceRaggedness()
	first := t.candidate
	rounds := []*candidate{&first}
	// A little wire is well spent on copies that nearly line up but are no neighbours.
	first.handicap += raggedPrice * straightEnough
	for round, firmness, last := 1, firstFirmness, false; !last; round, firmness = round+1, firmness*firmnessGrowth {
		var nets []legal.Net
		if !t.hasCells() {
			nets = slideNets(d.model, t.level.Netlist, t.layout, t.at)
		}
		wish := d.tidier.Straightening(t.at, nets, firmness)
		for axis, bonds := range channels {
			wish.Bonds[axis] = append(wish.Bonds[axis], bonds...)
		}
		t.at = d.rules.Align(t.clock.limited, t.at, wish)
		t.priceRaggedness()
		if last = round == straighteningRounds || t.handicap <= raggedPrice*straightEnough || t.clock.isUp(); last || !t.hasCells() {
			t.assess()
			straighter := t.candidate
			rounds = append(rounds, &straighter)
		}
	}
	return ranked(rounds)
}

// channelBonds keep each channel as wide as it is, or half as wide again as its wires need if that is less.
func channelBonds(at []geom.Placement, channels []route.Channel) (bonds [2][]legal.Bond) {
	for _, c := range channels {
		axis := 0
		if c.Horizontal {
			axis = 1
		}
		sideOf := func(macro int) (int, int64) {
			if macro == route.DieEdge {
				return legal.Origin, 0
			}
			return macro, [2]int64{at[macro].X, at[macro].Y}[axis]
		}
		low, from := sideOf(c.Low)
		high, to := sideOf(c.High)
		bonds[axis] = append(bonds[axis], legal.Bond{Macro: high, Other: low, Distance: to - from + min(c.Lack+(c.Width()+c.Lack)/2, 0), Weight: channelWeight, OrMore: true})
	}
	return bonds
}

// lineUpAs restores the lines of an earlier placement, after a slide that widened some of its channels. Left to
// straighten, a ragged result that routes could not be mended.
func (t *trial) lineUpAs(earlier []geom.Placement, channels []route.Channel) {
	if t.design.tidier == nil {
		return
	}
	wish := t.design.tidier.Alignment(earlier)
	wish.Target = t.at
	widened := slices.DeleteFunc(slices.Clone(channels), func(c route.Channel) bool { return c.Lack <= 0 })
	for axis, bonds := range channelBonds(t.at, widened) {
		wish.Bonds[axis] = append(wish.Bonds[axis], bonds...)
	}
	t.at = t.design.rules.Align(t.clock.limited, t.at, wish)
}
