package sizing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/words"
	"dualplace/placer"
)

// Outcome is what the search found.
type Outcome struct {
	// Probes are in the order of their areas. Best is one of them, or nil.
	Probes   []*Probe
	Best     *Probe
	TimedOut bool
}

const (
	// stopRatio ends the search: the smallest core that passed is within this ratio of area from one that failed.
	// Lower takes more probes, and gains little, since placements of low effort differ by more.
	stopRatio = 1.03
	// equalAreaRatio is the ratio within which two areas count as equal, and the better score wins.
	equalAreaRatio = 1.01
	// probeEffortDrop is how far the effort of a probe is below that of the final placement. Higher is faster, but
	// a probe may then fail in a core where full effort would pass.
	probeEffortDrop = 4
	// maxProbes keeps the time of a search within that of about ten placements at full effort.
	maxProbes = 15
	// usualProbes is the number of probes that the progress display expects.
	usualProbes = 10
	// probingShare is the share of the progress, and of a time limit, that goes to the probes.
	probingShare = 0.7
)

// The areas that are tried, in batches, as multiples of the first shape's area. A core that is far too small is slow to
// route, so tightestScales waits until larger cores have passed. In each batch of growingScales the larger core comes
// first, in case a time limit leaves time for only one.
var (
	growingScales  = [][]float64{{1.5, 1.1}, {3, 2}, {8, 5}}
	tightestScales = []float64{1, 1.25}
)

// search is the state of one pass through the stages, with one set of halos.
type search struct {
	*Sizer
	Outcome
	// placer has the options of the final placement, at full effort. Its time limit and progress are for the whole
	// search.
	placer giveway.Placer
	shapes []shape
	// probesEnd is the deadline of the probes, and end the deadline of the whole search. Both are zero without a time
	// limit.
	probesEnd, end time.Time
}

// Search finds the smallest core that passes. With a NoRoomError it still returns the probes that it tried. The result
// does not depend on the number of threads, unless the time limit cuts it short.
func (z *Sizer) Search(ctx context.Context, macroPlacer giveway.Placer) (found Outcome, err error) {
	options := &macroPlacer.Options
	options.Effort = cmp.Or(options.Effort, placer.DefaultEffort)
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	began := time.Now()
	for _, dropped := range haloSteps(z.Sample) {
		if dropped < z.dropped {
			continue
		}
		z.dropped = dropped
		if z.demand, err = newDemand(dropped.Apply(z.Sample), z.settings, z.floorplan.step); err != nil {
			return Outcome{}, err
		}
		s := &search{Sizer: z, placer: macroPlacer}
		if options.TimeLimit > 0 {
			s.probesEnd = began.Add(time.Duration(probingShare * float64(options.TimeLimit)))
			s.end = began.Add(options.TimeLimit)
		}
		found, err = s.runStages(ctx)
		// Smaller halos help only where the macros do not fit, and not where the wires do not.
		unrouted := slices.ContainsFunc(found.Probes, func(p *Probe) bool { return p.Verdict == Overflows || p.Verdict == Seals })
		if _, noCore := errors.AsType[NoRoomError](err); !noCore && !giveway.IsConflict(err) || unrouted {
			break
		}
	}
	return found, err
}

func (s *search) runStages(ctx context.Context) (_ Outcome, err error) {
	if s.shapes, err = s.Sizer.shapes(); err != nil {
		return Outcome{}, err
	}
	stages := []func(context.Context) error{
		s.growUntilOnePasses,
		s.tryTightest,
		s.narrow,
		s.tryOtherShapes,
		s.narrow,
		s.placeBest,
	}
	for _, stage := range stages {
		err = stage(ctx)
		if err != nil {
			break
		}
	}
	slices.SortStableFunc(s.Probes, byArea)
	return s.Outcome, err
}

func byArea(a, b *Probe) int { return cmp.Compare(a.Area(), b.Area()) }

// runScales probes the first shape at multiples of its area.
func (s *search) runScales(ctx context.Context, scales []float64) error {
	var batch []*Probe
	for _, scale := range scales {
		batch = append(batch, s.probeAt(0, scale*s.shapes[0].area()))
	}
	_, err := s.runBatch(ctx, batch)
	return err
}

// growUntilOnePasses tries ever larger cores. If none passes, its error says what is wrong with the largest.
func (s *search) growUntilOnePasses(ctx context.Context) error {
	for _, scales := range growingScales {
		if err := s.runScales(ctx, scales); err != nil || s.Best != nil {
			return err
		}
	}
	if s.TimedOut && !s.probesEnd.IsZero() {
		// A probe that was cut short proves nothing. Try again with no time limit, since there must be a first core.
		defer func(end time.Time) { s.probesEnd = end }(s.probesEnd)
		s.Probes = nil
		s.probesEnd = time.Time{}
		return s.growUntilOnePasses(ctx)
	}
	if len(s.Probes) == 0 {
		return NoRoomError{errors.New("no core of this shape has room")}
	}
	largest := slices.MaxFunc(s.Probes, byArea)
	if giveway.IsConflict(largest.refusal) {
		return largest.refusal
	}
	remedy := map[Verdict]string{
		NoRoom:    fmt.Sprint(largest.refusal),
		TooDense:  "the cells and their buffers pass the density; raise --density, or give another shape",
		Overflows: "the wires overflow; check --route-layers and --layer-adjustment, or widen the halos, or lower --density",
		Seals:     "no wire can reach the pins " + words.List(largest.Sealed, 4) + "; widen the halos, or the gaps that relations state, or mirror the macros",
	}[largest.Verdict]
	return NoRoomError{fmt.Errorf("found no core that will do: even in one of %s, %s", s.Text(largest.Size), remedy)}
}

// tryTightest probes the smallest cores, if no probe has failed so far.
func (s *search) tryTightest(ctx context.Context) error {
	if slices.ContainsFunc(s.Probes, func(p *Probe) bool { return p.Verdict != Passes }) {
		return nil
	}
	return s.runScales(ctx, tightestScales)
}

// narrow searches between the smallest core of the best shape that passed and the largest that failed. It probes the
// one or two areas that split that range into equal ratios.
func (s *search) narrow(ctx context.Context) error {
	for {
		shape := s.Best.shape
		// high is the smallest area that passed, and low the largest below it that failed, or 0.
		high, low := s.Best.Area(), 0.0
		for _, p := range s.Probes {
			if p.shape == shape && p.Verdict == Passes {
				high = min(high, p.Area())
			}
		}
		for _, p := range s.Probes {
			if p.shape == shape && p.Area() < high {
				low = max(low, p.Area())
			}
		}
		least := s.demand.leastArea()
		// With no failure yet, the macros may pack more tightly than the skyline packing estimated.
		areas := []float64{max(high/stopRatio, least), max(high/(stopRatio*stopRatio*stopRatio), least)}
		switch ratio := high / low; {
		case ratio <= stopRatio || high <= least*equalAreaRatio:
			return nil
		case ratio <= stopRatio*stopRatio:
			areas = []float64{low * math.Sqrt(ratio)}
		case low > 0:
			areas = []float64{low * math.Cbrt(ratio), high / math.Cbrt(ratio)}
		}
		var batch []*Probe
		for _, area := range areas {
			batch = append(batch, s.probeAt(shape, area))
		}
		if ran, err := s.runBatch(ctx, batch); !ran {
			return err
		}
	}
}

// tryOtherShapes probes each other shape once, at an area just below the best, or at its own least area if that is near.
func (s *search) tryOtherShapes(ctx context.Context) error {
	var batch []*Probe
	for i, shape := range s.shapes {
		if i > 0 && shape.area() <= s.Best.Area()*stopRatio {
			batch = append(batch, s.probeAt(i, max(shape.area(), s.Best.Area()/stopRatio)))
		}
	}
	_, err := s.runBatch(ctx, batch)
	return err
}

// placeBest places the best core again at full effort. It keeps the probe's own placement unless the new one is at least
// as good.
func (s *search) placeBest(ctx context.Context) error {
	if s.Best.Effort == s.placer.Options.Effort || s.isPast(s.end) {
		return nil
	}
	full := &Probe{Size: s.Best.Size, Effort: s.placer.Options.Effort, shape: s.Best.shape}
	options := s.placer.Options
	options.Progress = func(stage string, done float64) { s.placer.Options.Progress(stage, probingShare+(1-probingShare)*done) }
	if err := s.place(ctx, full, options, s.end); err != nil {
		return err
	}
	s.Probes = append(s.Probes, full)
	s.TimedOut = s.TimedOut || full.TimedOut
	if full.Verdict == Passes && full.Estimate.Score <= s.Best.Estimate.Score {
		s.Best = full
	}
	return nil
}

// probeAt is a probe, not yet run, of one of the shapes at an area.
func (s *search) probeAt(shape int, area float64) *Probe {
	scaled := s.shapes[shape].withArea(area)
	return &Probe{Size: s.floorplan.roundUp(scaled.width, scaled.height), Effort: max(s.placer.Options.Effort-probeEffortDrop, 1), shape: shape}
}
