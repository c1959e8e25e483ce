package trial

import (
	"context"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/netlist"
)

// These bound the size of a replay, and so of the HTML report.
const (
	mostFrames     = 160
	sampleClusters = 1500
	priceMapSide   = 128
)

// Trace is what the replay shows of the way to a candidate.
type Trace struct {
	last   *snapshot
	prices *netlist.Grid
}

// snapshot is a layout on the way to a result. Snapshots form a list back to the start, which its descendants share.
type snapshot struct {
	stage  string
	layout *netlist.Layout
	level  *electro.System
	before *snapshot
}

// Record adds the layout to the trace, if a replay is wanted.
func (t *Trial) Record(stage string) {
	if t.Plan.Record {
		layout := *t.Layout
		layout.Fillers = nil
		t.Trace.last = &snapshot{stage, layout.Clone(), t.Level, t.Trace.last}
	}
}

// MirrorPrices flips the map of prices, so that it lies under the mirror image of the placement.
func (t *Trace) MirrorPrices(mirror geom.Orient) {
	if t.prices == nil {
		return
	}
	image := *t.prices
	image.Values = slices.Clone(image.Values)
	last := geom.Point{X: int64(image.Columns - 1), Y: int64(image.Rows - 1)}
	for row := range image.Rows {
		for column := range image.Columns {
			from := mirror.Offset(geom.Point{X: int64(column), Y: int64(row)}, last)
			image.Values[row*image.Stride+column] = t.prices.Values[int(from.Y)*image.Stride+int(from.X)]
		}
	}
	t.prices = &image
}

// Replay is the winner's trace in database units. It is nil if ctx ends.
func (d *Design) Replay(ctx context.Context, winner *Candidate) *job.Replay {
	var newestFirst []*snapshot
	for s := winner.Trace.last; s != nil; s = s.before {
		newestFirst = append(newestFirst, s)
	}
	r := &job.Replay{}
	for i := 0; i < len(newestFirst); i += 1 + len(newestFirst)/mostFrames {
		if ctx.Err() != nil {
			return nil
		}
		r.Frames = append(r.Frames, d.frame(newestFirst[i]))
	}
	r.Frames[0].Macros, r.Frames[0].Overlap = slices.Clone(winner.At), 0
	slices.Reverse(r.Frames)
	if winner.Trace.prices != nil {
		r.Prices = estimate.MapOf(winner.Trace.prices, 1)
		peak := max(slices.Max(r.Prices.Values), 1e-20)
		for i, price := range r.Prices.Values {
			r.Prices.Values[i] = max(price, 0) / peak
		}
	}
	return r
}

func (d *Design) frame(s *snapshot) job.Frame {
	_, length := s.level.Length(s.layout)
	frame := job.Frame{
		Stage:      s.stage,
		Macros:     d.Model.Placements(s.layout.Macros),
		Wirelength: (length + s.level.InsideLength()) * d.Model.Unit,
		Overlap:    float64(min(d.Model.Floor.Overlap(s.layout.Macros), 1)),
	}
	// Every frame has as many clusters, whatever its level.
	count := min(len(d.Levels.Coarse.Area), len(d.Levels.Flat.Area), sampleClusters)
	for k := range count {
		frame.Clusters = append(frame.Clusters, d.Model.Position(s.layout.Clusters[k*len(s.layout.Clusters)/count]))
	}
	return frame
}
