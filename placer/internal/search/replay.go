package search

import (
	"context"
	"slices"

	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/netlist"
)

const (
	mostFrames     = 160
	sampleClusters = 1500
	priceMapSide   = 128
)

// moment is a layout on the way to a result. Moments form a list back to the start, which children share.
type moment struct {
	stage  string
	layout *netlist.Layout
	level  *electro.System
	before *moment
}

func (t *trial) record(stage string) {
	if t.plan.Record {
		l := *t.layout
		l.Fillers = nil
		t.history = &moment{stage, l.Clone(), t.level, t.history}
	}
}

// replay is nil if ctx ends.
func replay(ctx context.Context, d *design, winner *candidate) *Replay {
	var moments []*moment
	for m := winner.history; m != nil; m = m.before {
		moments = append(moments, m)
	}
	r := &Replay{}
	sample := min(len(d.levels.Coarse.Area), len(d.levels.Flat.Area), sampleClusters)
	for i := 0; i < len(moments); i += 1 + len(moments)/mostFrames {
		if ctx.Err() != nil {
			return nil
		}
		l := moments[i].layout
		_, length := moments[i].level.Length(l)
		frame := Frame{
			Stage: moments[i].stage, Macros: d.model.Placements(l.Macros),
			Wirelength: (length + moments[i].level.InsideLength()) * d.model.Unit, Overlap: float64(min(d.model.Floor.Overlap(l.Macros), 1)),
		}
		for k := range sample {
			frame.Clusters = append(frame.Clusters, d.model.Position(l.Clusters[k*len(l.Clusters)/sample]))
		}
		r.Frames = append(r.Frames, frame)
	}
	r.Frames[0].Macros, r.Frames[0].Overlap = slices.Clone(winner.at), 0
	slices.Reverse(r.Frames)
	if winner.prices != nil {
		r.Prices = estimate.MapOf(winner.prices, 1)
		peak := max(slices.Max(r.Prices.Values), 1e-20)
		for i, v := range r.Prices.Values {
			r.Prices.Values[i] = max(v, 0) / peak
		}
	}
	return r
}
