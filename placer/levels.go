package placer

import (
	"context"
	"math"
"os"
"fmt"
"encoding/gob"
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
	// fineOf is the fine cluster of each cell.
	fineOf []int32
}

// grain is the distance below which pins are one, among so many clusters.
func grain(n *netlist.Netlist, clusters int) float32 {
	var room float64
	for _, area := range n.Area {
		room += float64(area)
	}
	return float32(math.Sqrt(room/float64(clusters))) * tune.F("grain", 0.7)
}

// newLevels makes the fine level. It takes no seed, so that estimates of one design are comparable between runs.
func newLevels(m *model) *levels {
	flat := m.flat()
	count := max(len(m.Cells)/int(tune.F("finediv", 6)), 1000)
	l := &levels{}
	l.whole, l.fineOf = cluster.Coarsen(flat, count, grain(flat, count), nil, rand.New(rand.NewPCG(1, 1)))
	largest := 10 * largestNet
	if len(m.Cells) == 0 {
		largest = math.MaxInt
	}
	l.fine = electro.NewSystem(l.whole.Sorted(largest))
	return l
}

// survey makes the coarse level. Two placements of the fine one show it which clusters belong together.
func (l *levels) survey(ctx context.Context, m *model, p plan) {
	rng := rand.New(rand.NewPCG(p.Seed, math.MaxUint64))
	if len(m.Cells) == 0 {
		merged, _ := cluster.Coarsen(l.whole, 0, m.floor.MacroSide()*tune.F("mgrain", 0.25), nil, rng)
		l.coarse = electro.NewSystem(merged.Sorted(largestNet))
		return
	}
	sites := make([]cluster.Site, len(l.fine.Area))
	cache := fmt.Sprintf("/tmp/x/sites4.%d.%d", len(sites), p.Seed)
	jobs := 2
	if f, err := os.Open(cache); err == nil && tune.F("cache", 0) > 0 { gob.NewDecoder(f).Decode(&sites); jobs = 0 } else if tune.F("cache", 0) > 0 { defer func() { f, _ := os.Create(cache); gob.NewEncoder(f).Encode(sites); f.Close() }() }
	inParallel(p.threads(), jobs, func(_, i int) {
		rng := rand.New(rand.NewPCG(p.Seed, math.MaxUint64-1-uint64(i)))
		layout := l.fine.Clump(randomPoses(m.floor, rng), randomPoint(m.floor, rng), modelSide*tune.F("radius", 0.3), rng)
		electro.NewSolver(l.fine).Run(ctx, layout, electro.Schedule{
			From: 1, To: tune.F("surveyto", 0.2), Steps: int(tune.F("surveysteps", 200)), MoveMacros: true, Mirror: true, Undecided: true,
		})
		for c, at := range layout.Clusters {
			sites[c][2*i], sites[c][2*i+1] = at.X, at.Y
		}
	})
	count := max(int(tune.F("csqrt", 4)*float32(math.Sqrt(float64(len(m.Cells))))), int(tune.F("cmacro", 12))*len(m.Macros), int(tune.F("cmin", 600)))
	merged, _ := cluster.Coarsen(l.whole, count, grain(l.whole, count), sites, rng)
	l.coarse = electro.NewSystem(merged.Sorted(largestNet))
}

func randomPoint(f *netlist.Floor, rng *rand.Rand) netlist.Vec {
	return netlist.Vec{X: rng.Float32() * f.Size.X, Y: rng.Float32() * f.Size.Y}
}

func randomPoses(f *netlist.Floor, rng *rand.Rand) []netlist.Pose {
	poses := make([]netlist.Pose, len(f.Macros))
	for i := range poses {
		o := f.Macros[i].Orients[0]
		poses[i] = netlist.Pose{Vec: f.Core().Hold(randomPoint(f, rng), f.Macros[i].HalfAt(o)), Orient: o}
	}
	return poses
}
