package route

import (
	"context"
	"math"
)

const (
	// tolerance absorbs the rounding of an edge's usage.
	tolerance = 0.05
	// For so many rounds the price of a channel's tracks stays the first, and then it grows in each.
	openRounds, priceGrowth, dearest = 2, 1.8, 200
	// No move of a macro adds tracks over it, so those are dear from the start. So are edges without any.
	overMacroPrice, closedPrice = 24, 8
	// An edge that is over by a tenth gains this share of its length in history.
	historyStep = 0.4
)

// negotiate reroutes the bundles that cross full edges, under rising prices, until none does or that stops paying.
// It calls atFirstPrice once, when the wires have answered the first price.
func (r *router) negotiate(ctx context.Context, effort Effort, atFirstPrice func()) {
	price, round := effort.FirstPrice, 0
	for overflows := []float64{}; round < effort.Rounds && r.work < effort.Work && ctx.Err() == nil; round++ {
		overflows = append(overflows, r.Excess(1))
		if overflows[round] == 0 || stalled(overflows, r.Excess(0)) {
			break
		}
		if round == openRounds {
			atFirstPrice()
		}
		if round >= openRounds {
			price = min(price*priceGrowth, dearest)
		}
		r.setPrices(price, round >= openRounds)
		r.reroute(ctx, max(mostWires>>(round/2), 1), 2*effort.Work)
	}
	if round <= openRounds {
		atFirstPrice()
	}
}

// stalled reports that the overflow has stopped falling. It has less time if it is a large share of all wire.
func stalled(overflows []float64, wire float64) bool {
	round := len(overflows) - 1
	now := overflows[round]
	return round >= openRounds+3 && now > 0.01*wire && now > 0.7*overflows[round-2] || round >= openRounds+6 && now > 0.9*overflows[round-4]
}

func (r *router) setPrices(price float32, remember bool) {
	for index := range r.edges {
		e := &r.edges[index]
		if e.length == 0 {
			continue
		}
		// A short edge may be the one pinch of a long way.
		weight := e.length + 2
		switch e.price = price * weight; {
		case r.overMacro(index):
			e.price += (overMacroPrice + 3*price) * weight
		case e.capacity == 0:
			e.price += (closedPrice + price) * weight
		}
		if over := e.usage - e.capacity; remember && over > tolerance {
			e.history += historyStep * weight * min(0.3+7*over/(e.capacity+1), 2)
		}
	}
}

// reroute is one round. A bundle of more wires than largest is halved first, so that it can fill two ways.
func (r *router) reroute(ctx context.Context, largest, mostWork int) {
	for i := range len(r.bundles) {
		if r.work > mostWork || !r.overflows(&r.bundles[i]) || ctx.Err() != nil {
			continue
		}
		if b := &r.bundles[i]; b.wires > float32(largest) && b.wires >= 2 {
			half := *b
			half.wires = float32(math.Floor(float64(b.wires / 2)))
			b.wires -= half.wires
			r.bundles = append(r.bundles, half)
			r.ripUp(&r.bundles[len(r.bundles)-1])
			if !r.overflows(&r.bundles[i]) {
				continue
			}
		}
		r.ripUp(&r.bundles[i])
	}
	r.compactPaths()
}

func (r *router) ripUp(b *bundle) {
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
