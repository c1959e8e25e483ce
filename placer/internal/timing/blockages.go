package timing

import "dualplace/placer/internal/netlist"

const (
	// blockageBins is the number of bins on each side of a blockageMap. Higher: narrower channels are seen, and an
	// update takes longer.
	blockageBins = 96
	// A bin has no place for a repeater if at least blockedFraction of its area is covered.
	blockedFraction = 0.9
)

// blockageMap is a grid of the places where repeaters cannot stand: macros, their halos and blockages. Its floor is nil
// if the core has no area.
type blockageMap struct {
	floor *netlist.Floor
	// fixed and covered hold the covered fraction of each bin, without and with the movable macros.
	fixed, covered *netlist.Grid
}

func newBlockageMap(f *netlist.Floor) blockageMap {
	if f.Core().Area() == 0 {
		return blockageMap{}
	}
	return blockageMap{f, f.Taken(blockageBins, blockageBins, false), netlist.NewGrid(f.Size, blockageBins, blockageBins)}
}

func (r *blockageMap) update(macros []netlist.Pose) {
	if r.floor != nil {
		copy(r.covered.Values, r.fixed.Values)
		r.floor.AddFootprints(r.covered, macros)
	}
}

// longestBlockedRun returns the longest blocked stretch between two points, on the better of the two L-shaped routes.
// The second route is not tried if the first has no stretch longer than harmless.
func (r *blockageMap) longestBlockedRun(p, q netlist.Vec, harmless float32) float32 {
	if r.floor == nil {
		return 0
	}
	g := r.covered
	bin := func(v, size float32) int { return int(smaller(larger(v/size, 0), blockageBins-1)) }
	px := bin(p.X, g.Bin.X)
	py := bin(p.Y, g.Bin.Y)
	qx := bin(q.X, g.Bin.X)
	qy := bin(q.Y, g.Bin.Y)
	longest := r.blockedRunOnL(px, py, qx, qy)
	if longest > harmless {
		longest = smaller(longest, r.blockedRunOnL(qx, qy, px, py))
	}
	return smaller(longest, distance(p, q))
}

// blockedRunOnL returns the longest blocked stretch on the route between two bins that goes first along x, then along
// y.
func (r *blockageMap) blockedRunOnL(x0, y0, x1, y1 int) (longest float32) {
	g := r.covered
	at := y0*r.covered.Stride + x0
	run := float32(0)
	walk := func(bins, step int, length float32) {
		if bins < 0 {
			bins, step = -bins, -step
		}
		for range bins {
			at += step
			if g.Values[at] < blockedFraction {
				longest, run = larger(longest, run), 0
			} else {
				run += length
			}
		}
	}
	walk(x1-x0, 1, g.Bin.X)
	walk(y1-y0, g.Stride, g.Bin.Y)
	return larger(longest, run)
}

// blockageDelay returns the extra delay of a buffered wire that crosses macros, which keep its repeaters too far apart.
func (t *Timer) blockageDelay(p, q netlist.Vec) float32 {
	w := t.wires
	harmless := harmlessCrossing * w.repeaterSpacing
	if distance(p, q) <= harmless {
		return 0
	}
	excess := larger(t.blockages.longestBlockedRun(p, q, harmless)-harmless, 0)
	// The Elmore delay of the excess length, and what its slew adds to the next gate.
	return w.resistance * w.capacitance * excess * excess / 2 * (1 + w.delayPerSlew*w.slewPerDelay)
}
