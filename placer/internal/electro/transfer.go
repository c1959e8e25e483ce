package electro

import (
	"math/rand/v2"

	"dualplace/placer/internal/netlist"
)

// Split takes a layout of a coarser level to this one: each cluster is within spread of its parent there.
// The ports are yet to be assigned.
func (s *System) Split(l *netlist.Layout, parents []int32, spread float32, rng *rand.Rand) *netlist.Layout {
	finer := s.withMacrosAndFillersOf(l, spread, rng)
	for c, parent := range parents {
		finer.Clusters[c] = near(l.Clusters[parent], spread, rng)
	}
	return finer
}

// Join takes a layout of a finer level to this one: each cluster is at the mean of those whose parent it is.
// The ports are yet to be assigned.
func (s *System) Join(l *netlist.Layout, parents []int32, rng *rand.Rand) *netlist.Layout {
	coarser := s.withMacrosAndFillersOf(l, s.bin, rng)
	members := make([]float32, len(s.Area))
	for c, parent := range parents {
		members[parent]++
		p := &coarser.Clusters[parent]
		p.X += (l.Clusters[c].X - p.X) / members[parent]
		p.Y += (l.Clusters[c].Y - p.Y) / members[parent]
	}
	return coarser
}

// withMacrosAndFillersOf is a layout of this level with the macros of l, and fillers near those of l.
func (s *System) withMacrosAndFillersOf(l *netlist.Layout, spread float32, rng *rand.Rand) *netlist.Layout {
	out := s.Clump(l.Macros, vec{}, 0, rng)
	if len(l.Fillers) > 0 {
		for f := range out.Fillers {
			out.Fillers[f] = near(l.Fillers[f%len(l.Fillers)], spread, rng)
		}
	}
	return out
}

// near is a random point in the square of side spread around p.
func near(p vec, spread float32, rng *rand.Rand) vec {
	return vec{X: p.X + spread*(rng.Float32()-0.5), Y: p.Y + spread*(rng.Float32()-0.5)}
}
