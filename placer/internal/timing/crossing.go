package timing

import "dualplace/placer/internal/netlist"

const (
	roomBins = 96
	// A bin that is covered this much has no place for a repeater.
	closedShare = 0.9
)

// room knows where repeaters cannot stand: on macros, their halos and blockages.
type room struct {
	floor *netlist.Floor
	// fixed and covered are shares of each bin, without and with the macros that move.
	fixed, covered *netlist.Grid
}

func newRoom(f *netlist.Floor) room {
	if f.Core().Area() == 0 {
		return room{}
	}
	return room{f, f.Taken(roomBins, roomBins, false), netlist.NewGrid(f.Size, roomBins, roomBins)}
}

func (r *room) update(macros []netlist.Pose) {
	if r.floor != nil {
		copy(r.covered.Values, r.fixed.Values)
		r.floor.AddFootprints(r.covered, macros)
	}
}

// widestCrossing is the longest stretch without room between two points, on the better of the two ways with one bend.
// The search ends at a way with none longer than harmless.
func (r *room) widestCrossing(p, q netlist.Vec, harmless float32) float32 {
	if r.floor == nil {
		return 0
	}
	g := r.covered
	bin := func(v, size float32) int { return int(smaller(larger(v/size, 0), roomBins-1)) }
	px, py, qx, qy := bin(p.X, g.Bin.X), bin(p.Y, g.Bin.Y), bin(q.X, g.Bin.X), bin(q.Y, g.Bin.Y)
	widest := r.acrossThenUp(px, py, qx, qy)
	if widest > harmless {
		widest = smaller(widest, r.acrossThenUp(qx, qy, px, py))
	}
	return smaller(widest, distance(p, q))
}

func (r *room) acrossThenUp(x0, y0, x1, y1 int) (widest float32) {
	g, at, run := r.covered, y0*r.covered.Stride+x0, float32(0)
	walk := func(bins, step int, length float32) {
		if bins < 0 {
			bins, step = -bins, -step
		}
		for range bins {
			if at += step; g.Values[at] < closedShare {
				widest, run = larger(widest, run), 0
			} else {
				run += length
			}
		}
	}
	walk(x1-x0, 1, g.Bin.X)
	walk(y1-y0, g.Stride, g.Bin.Y)
	return larger(widest, run)
}

// crossingDelay is what a repeated wire loses where macros keep its repeaters too far apart.
func (t *Timer) crossingDelay(p, q netlist.Vec) float32 {
	w := t.wires
	harmless := harmlessCrossing * w.spacing
	if distance(p, q) <= harmless {
		return 0
	}
	excess := larger(t.room.widestCrossing(p, q, harmless)-harmless, 0)
	return w.resistance * w.capacitance * excess * excess / 2 * (1 + w.slewCost*w.slewPerDelay)
}
