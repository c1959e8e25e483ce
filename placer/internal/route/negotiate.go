package route

import (
	"context"
	"math"
)

const (
	// tolerance absorbs the rounding of an edge's usage.
	tolerance = 0.05
	// A price is a multiple of an edge's length. The price of overflow stays at Effort.FirstPrice for this many rounds.
	firstPriceRounds = 2
	// Then it grows by priceGrowth in each round, up to maxPrice. Faster growth: fewer rounds; slower: shorter detours.
	priceGrowth, maxPrice = 1.8, 200
	// No move of a macro adds tracks over it, so overflow there is expensive from the start. So is an edge without
	// tracks. These are the extra prices of the two.
	overMacroPrice, closedPrice = 24, 8
	// An edge that overflows by a tenth of its capacity adds this share of its length to its history cost. Higher: wires
	// leave congested edges sooner; lower: shorter detours.
	historyStep = 0.4
)

// negotiate reroutes the bundles that cross overfull edges, under rising prices, until none does or the overflow
// stops falling. It calls atFirstPrice once, after the rounds at the first price.
func (r *router) negotiate(ctx context.Context, effort Effort, atFirstPrice func()) {
	price, round := effort.FirstPrice, 0
	for overflows := []float64{}; round < effort.Rounds && r.work < effort.Work && ctx.Err() == nil; round++ {
		overflows = append(overflows, r.Excess(1))
		if overflows[round] == 0 || stalled(overflows, r.Excess(0)) {
			break
		}
		if round == firstPriceRounds {
			atFirstPrice()
		}
		if round >= firstPriceRounds {
			price = min(price*priceGrowth, maxPrice)
		}
		r.setPrices(price, round >= firstPriceRounds)
		// The largest bundle that is rerouted whole halves every second round.
		r.reroute(ctx, max(maxBundleWires>>(round/2), 1), 2*effort.Work)
	}
	if round <= firstPriceRounds {
		atFirstPrice()
	}
}

// stalled reports that the overflow has stopped falling: by less than 10% in four rounds, or, while it is above 1%
// of all wire, by less than 30% in two.
func stalled(overflows []float64, wire float64) bool {
	round := len(overflows) - 1
	now := overflows[round]
	if round >= firstPriceRounds+3 && now > 0.01*wire && now > 0.7*overflows[round-2] {
		return true
	}
	return round >= firstPriceRounds+6 && now > 0.9*overflows[round-4]
}

// setPrices sets each edge's price of overflow for the next round.
func (r *router) setPrices(price float32, addHistory bool) {
	for index := range r.edges {
		e := &r.edges[index]
		if e.length == 0 {
			continue
		}
		// Short edges get extra weight, since one may be the only bottleneck of a long route.
		weight := e.length + 2
		e.price = price * weight
		switch {
		case r.overMacro(index):
			e.price += (overMacroPrice + 3*price) * weight
		case e.capacity == 0:
			e.price += (closedPrice + price) * weight
		}
		if over := e.usage - e.capacity; addHistory && over > tolerance {
			e.history += historyStep * weight * severity(over, e.capacity)
		}
	}
}

// reroute is one round. A bundle of more wires than largest is halved first, so that it can take two routes.
func (r *router) reroute(ctx context.Context, largest, maxWork int) {
	for i := range len(r.bundles) {
		if r.work > maxWork || !r.overflows(&r.bundles[i]) || ctx.Err() != nil {
			continue
		}
		if b := &r.bundles[i]; b.wires > float32(largest) && b.wires >= 2 {
			half := *b
			half.wires = float32(math.Floor(float64(b.wires / 2)))
			b.wires -= half.wires
			r.bundles = append(r.bundles, half)
			r.ripUpAndReroute(&r.bundles[len(r.bundles)-1])
			if !r.overflows(&r.bundles[i]) {
				continue
			}
		}
		r.ripUpAndReroute(&r.bundles[i])
	}
	r.compactPaths()
}

func (r *router) ripUpAndReroute(b *bundle) {
	r.load(b, -b.wires)
	r.routeByMaze(b)
}

func (r *router) overflows(b *bundle) bool {
	for _, index := range r.pathOf(b) {
		if e := &r.edges[index]; e.usage > e.capacity+tolerance {
			return true
		}
	}
	return false
}

// compactPaths drops the paths that were ripped up.
func (r *router) compactPaths() {
	kept := r.sparePaths[:0]
	for i := range r.bundles {
		b := &r.bundles[i]
		start := int32(len(kept))
		kept = append(kept, r.pathOf(b)...)
		b.path = span{start, int32(len(kept))}
	}
	r.paths, r.sparePaths = kept, r.paths
}

// severity rises linearly with an edge's relative overflow: from 0.3, through 1 at a tenth, up to at most 2.
func severity(overflow, capacity float32) float32 { return min(0.3+7*overflow/(capacity+1), 2) }
