package placer

import (
	"math"
	"math/rand/v2"

	"dualplace/placer/internal/cluster"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/tune"
)

// Nets of more clusters than this, such as clocks and resets, span the design wherever the macros go.
var largestNet = int(tune.F("bignet", 100))

// levels is one design at two grains: the search runs on coarse, and fine judges its best results.
// With no cells, fine has the exact pins and coarse merges those that are close together.
type levels struct {
	coarse, fine *electro.System
	// whole is fine with its largest nets, for reporting lengths.
	whole *netlist.Netlist
	// fineOf is the fine cluster of each cell, and coarseOf the coarse cluster of each fine one.
	fineOf, coarseOf []int32
}

// newLevels clusters the cells. It takes no seed, so that estimates of one design are comparable between runs.
func newLevels(m *model) *levels {
	rng := rand.New(rand.NewPCG(1, 1))
	flat := m.flat()
	var room float64
	for _, area := range flat.Area {
		room += float64(area)
	}
	grain := func(clusters int) float32 { return float32(math.Sqrt(room/float64(clusters))) * tune.F("grain", 0.7) }
	coarse := max(int(tune.F("csqrt", 4)*float32(math.Sqrt(float64(len(m.Cells))))), int(tune.F("cmacro", 12))*len(m.Macros), 200)
	fine := int(tune.F("finex", 5)) * coarse

	l := &levels{}
	l.whole, l.fineOf = cluster.Coarsen(flat, fine, grain(fine), rng)
	if len(m.Cells) == 0 {
		l.fine = electro.NewSystem(l.whole.Sorted(math.MaxInt))
		merged, _ := cluster.Coarsen(l.whole, 0, m.floor.MacroSide()*tune.F("mgrain", 0.25), rng)
		l.coarse = electro.NewSystem(merged.Sorted(largestNet))
		return l
	}
	l.fine = electro.NewSystem(l.whole.Sorted(largestNet * 3))
	merged, coarseOf := cluster.Coarsen(l.whole, coarse, grain(coarse), rng)
	l.coarse, l.coarseOf = electro.NewSystem(merged.Sorted(largestNet)), coarseOf
	return l
}
