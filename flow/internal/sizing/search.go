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
	// precision is the ratio of areas at which the search stops. Placements of low effort differ by more.
	precision = 1.03
	// tie is the ratio of areas within which the better placement wins.
	tie = 1.01
	// A probe is so many steps of effort below the last placement. With mostProbes, that keeps a search within ten of those.
	effortBelow, mostProbes = 4, 15
	// usualProbes and probingShare, the probes' part of the work, drive the progress and divide a time limit.
	usualProbes, probingShare = 10, 0.7
)

// The areas that are tried, as multiples of the first shape's. A core that is far too small is slow to route, so the
// tightest waits until the next has passed. The roomier ones show what more area would buy, and come first in case of a time limit.
var (
	ladder   = [][]float64{{1.5, 1.1}, {3, 2}, {8, 5}}
	tightest = []float64{1, 1.25}
)

type search struct {
	*Sizer
	Outcome
	// placer has the options of the last placement. Its time limit and progress are for the whole search.
	placer giveway.Placer
	shapes []shape
	// probesEnd and end are zero without a time limit.
	probesEnd, end time.Time
}

// Search returns its probes also with a NoRoomError. It does not depend on the threads, unless the time limit cuts it short.
func (z *Sizer) Search(ctx context.Context, with giveway.Placer) (found Outcome, err error) {
	o := &with.Options
	o.Effort, o.Threads = cmp.Or(o.Effort, placer.DefaultEffort), cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	began := time.Now()
	for _, given := range haloSteps(z.Sample) {
		if given < z.given {
			continue
		}
		z.given = given
		if z.demand, err = newDemand(given.Apply(z.Sample), z.settings, z.floor.step); err != nil {
			return Outcome{}, err
		}
		s := &search{Sizer: z, placer: with}
		if o.TimeLimit > 0 {
			s.probesEnd, s.end = began.Add(time.Duration(probingShare*float64(o.TimeLimit))), began.Add(o.TimeLimit)
		}
		found, err = s.runStages(ctx)
		// Smaller halos are no cure for wires that find no way.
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
	for _, stage := range []func(context.Context) error{s.climb, s.descend, s.narrow, s.tryOtherShapes, s.narrow, s.placeBest} {
		if err = stage(ctx); err != nil {
			break
		}
	}
	slices.SortStableFunc(s.Probes, byArea)
	return s.Outcome, err
}

func byArea(a, b *Probe) int { return cmp.Compare(a.Area(), b.Area()) }

func (s *search) runScales(ctx context.Context, scales []float64) error {
	var wave []*Probe
	for _, scale := range scales {
		wave = append(wave, s.probeAt(0, scale*s.shapes[0].area()))
	}
	_, err := s.run(ctx, wave)
	return err
}

// climb goes up until a size passes.
func (s *search) climb(ctx context.Context) error {
	for _, scales := range ladder {
		if err := s.runScales(ctx, scales); err != nil || s.Best != nil {
			return err
		}
	}
	if s.TimedOut && !s.probesEnd.IsZero() {
		// A probe that was cut short proves nothing, so the first core is worth more than the time limit.
		defer func(end time.Time) { s.probesEnd = end }(s.probesEnd)
		s.Probes, s.probesEnd = nil, time.Time{}
		return s.climb(ctx)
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

func (s *search) descend(ctx context.Context) error {
	if slices.ContainsFunc(s.Probes, func(p *Probe) bool { return p.Verdict != Passes }) {
		return nil
	}
	return s.runScales(ctx, tightest)
}

// narrow closes in on the smallest size of the best shape that passes.
func (s *search) narrow(ctx context.Context) error {
	for {
		shape, high, low := s.Best.shape, s.Best.Area(), 0.0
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
		// With no failure yet, the macros may pack more tightly than was thought.
		areas := []float64{max(high/precision, least), max(high/(precision*precision*precision), least)}
		switch ratio := high / low; {
		case ratio <= precision || high <= least*tie:
			return nil
		case ratio <= precision*precision:
			areas = []float64{low * math.Sqrt(ratio)}
		case low > 0:
			areas = []float64{low * math.Cbrt(ratio), high / math.Cbrt(ratio)}
		}
		var wave []*Probe
		for _, area := range areas {
			wave = append(wave, s.probeAt(shape, area))
		}
		if ran, err := s.run(ctx, wave); !ran {
			return err
		}
	}
}

// tryOtherShapes gives each one chance to beat the best, or to tie with it.
func (s *search) tryOtherShapes(ctx context.Context) error {
	var wave []*Probe
	for i, shape := range s.shapes {
		if i > 0 && shape.area() <= s.Best.Area()*precision {
			wave = append(wave, s.probeAt(i, max(shape.area(), s.Best.Area()/precision)))
		}
	}
	_, err := s.run(ctx, wave)
	return err
}

// placeBest keeps the probe's own placement unless full effort gives a better one.
func (s *search) placeBest(ctx context.Context) error {
	if s.Best.Effort == s.placer.Options.Effort || s.isPast(s.end) {
		return nil
	}
	full, options := &Probe{Size: s.Best.Size, Effort: s.placer.Options.Effort, shape: s.Best.shape}, s.placer.Options
	options.Progress = func(stage string, done float64) { s.placer.Options.Progress(stage, probingShare+(1-probingShare)*done) }
	if err := s.place(ctx, full, options, s.end); err != nil {
		return err
	}
	s.Probes, s.TimedOut = append(s.Probes, full), s.TimedOut || full.TimedOut
	if full.Verdict == Passes && full.Estimate.Score <= s.Best.Estimate.Score {
		s.Best = full
	}
	return nil
}

func (s *search) probeAt(shape int, area float64) *Probe {
	scaled := s.shapes[shape].withArea(area)
	return &Probe{Size: s.floor.roundUp(scaled.width, scaled.height), Effort: max(s.placer.Options.Effort-effortBelow, 1), shape: shape}
}
