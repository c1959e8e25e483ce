package electro

import (
	"math/rand/v2"

	"dualplace/placer/internal/netlist"
)

// Clump returns a starting layout with the given macros, the clusters at random within radius of centre, and the
// fillers all over the core. Its ports are yet to be assigned.
func (s *System) Clump(macros []netlist.Pose, centre netlist.Vec, radius float32, rng *rand.Rand) *netlist.Layout {
	l := &netlist.Layout{
		Macros:   append([]netlist.Pose(nil), macros...),
		Clusters: make([]vec, len(s.Area)),
		Ports:    make([]vec, len(s.freeNets)),
		Fillers:  make([]vec, len(s.patches)-len(s.Area)),
	}
	for c := range l.Clusters {
		l.Clusters[c] = vec{X: centre.X + radius*(2*rng.Float32()-1), Y: centre.Y + radius*(2*rng.Float32()-1)}
	}
	// A low-discrepancy sequence, based on the plastic number, spreads the fillers more evenly than random points would.
	const plastic = 1.32471795724474602596
	x, y := rng.Float64(), rng.Float64()
	for f := range l.Fillers {
		x, y = x+1/plastic, y+1/(plastic*plastic)
		x, y = x-float64(int(x)), y-float64(int(y))
		l.Fillers[f] = vec{X: float32(x) * s.Size.X, Y: float32(y) * s.Size.Y}
	}
	return l
}

// Scatter returns a layout with the macros anywhere, and the clusters in a wide patch around a random point.
func (s *System) Scatter(rng *rand.Rand) *netlist.Layout {
	poses := make([]netlist.Pose, len(s.Macros))
	for i := range poses {
		o := s.Macros[i].Orients[0]
		poses[i] = netlist.Pose{Vec: s.Core().Hold(s.RandomPoint(rng), s.Macros[i].HalfAt(o)), Orient: o}
	}
	radius := 0.15 * (s.Size.X + s.Size.Y)
	return s.Clump(poses, s.RandomPoint(rng), radius, rng)
}

// RandomPoint is uniform over the core.
func (s *System) RandomPoint(rng *rand.Rand) netlist.Vec {
	return vec{X: rng.Float32() * s.Size.X, Y: rng.Float32() * s.Size.Y}
}
