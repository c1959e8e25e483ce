package electro

import (
	"math/rand/v2"

	"dualplace/placer/internal/netlist"
)

// Clump returns a layout with the given macros, the clusters scattered within radius of centre, and the fillers
// all over the core. Its ports are yet to be assigned.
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
	// A low-discrepancy sequence starts the fillers without the noise of random points.
	const plastic = 1.32471795724474602596
	x, y := rng.Float64(), rng.Float64()
	for f := range l.Fillers {
		x, y = x+1/plastic, y+1/(plastic*plastic)
		x, y = x-float64(int(x)), y-float64(int(y))
		l.Fillers[f] = vec{X: float32(x) * s.Size.X, Y: float32(y) * s.Size.Y}
	}
	return l
}
