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

	"dualplace/internal/parallel"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Verdict is what became of a size.
type Verdict string

// The verdicts.
const (
	Passes    Verdict = "passes"
	NoRoom    Verdict = "no room"   // for the macros
	TooDense  Verdict = "too dense" // with the buffers that the timer adds
	Overflows Verdict = "overflows"
)

// Probe is one placement at one size.
type Probe struct {
	Size    geom.Point
	Effort  int
	Verdict Verdict
	// Fill is the share of the rows that the cells and their buffers take.
	Fill float64
	// Result is zero for NoRoom.
	placer.Result

	// shape is the index of the shape that it belongs to.
	shape int
}

// Area is that of the core.
func (p *Probe) Area() float64 { return area(p.Size) }

// Outcome is what the search found.
type Outcome struct {
	// Probes are in the order of their areas. Best is one of them, or nil.
	Probes   []*Probe
	Best     *Probe
	TimedOut bool
}

// Options steer the search.
type Options struct {
	// Options are those of the last placement. Their time limit and progress are for the whole search.
	placer.Options
	Place func(context.Context, placer.Problem, placer.Options) (placer.Result, error)
}

const (
	// precision is the ratio of areas at which the search stops. Placements of low effort differ by more.
	precision = 1.03
	// tie is the ratio of areas within which the better placement wins.
	tie = 1.01
	// A probe is so many steps of effort below the last placement. With mostProbes, that keeps a search within ten of those.
	effortBelow, mostProbes = 4, 18
	// usualProbes and probingShare, the probes' part of the work, drive the progress and divide a time limit.
	usualProbes, probingShare = 10, 0.7
)

// The areas that are tried first, and then until one passes, as multiples of the first shape's.
var ladder = [][]float64{{1, 1.1, 1.25, 1.5}, {2, 3}, {5, 8}}

type search struct {
	*Sizer
	Outcome
	options Options
	shapes  []shape
	// probesEnd and end are zero without a time limit.
	probesEnd, end time.Time
}

// Search returns its probes also with a NoRoomError. It does not depend on the threads, unless the time limit cuts it short.
func (z *Sizer) Search(ctx context.Context, o Options) (Outcome, error) {
	o.Effort, o.Threads = cmp.Or(o.Effort, placer.DefaultEffort), cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	s := &search{Sizer: z, options: o}
	if now := time.Now(); o.TimeLimit > 0 {
		s.probesEnd, s.end = now.Add(time.Duration(probingShare*float64(o.TimeLimit))), now.Add(o.TimeLimit)
	}
	var err error
	if s.shapes, err = z.shapes(); err != nil {
		return Outcome{}, err
	}
	for _, stage := range []func(context.Context) error{s.climb, s.narrow, s.tryOtherShapes, s.narrow, s.placeBest} {
		if err = stage(ctx); err != nil {
			break
		}
	}
	slices.SortStableFunc(s.Probes, byArea)
	return s.Outcome, err
}

func byArea(a, b *Probe) int { return cmp.Compare(a.Area(), b.Area()) }

// climb goes up until a size passes. Its roomier sizes show what more area would buy.
func (s *search) climb(ctx context.Context) error {
	for _, scales := range ladder {
		var wave []*Probe
		for _, scale := range scales {
			wave = append(wave, s.probeAt(0, scale*s.shapes[0].area()))
		}
		// Under a time limit, the roomiest must not be the one that is left out.
		slices.Reverse(wave)
		if _, err := s.run(ctx, wave); err != nil || s.Best != nil {
			return err
		}
	}
	if len(s.Probes) == 0 {
		return NoRoomError{errors.New("no core of this shape has room")}
	}
	largest := slices.MaxFunc(s.Probes, byArea)
	remedy := map[Verdict]string{
		NoRoom:    "the macros do not fit; give another shape, or smaller halos",
		TooDense:  "the cells and their buffers pass the density; raise --density, or give another shape",
		Overflows: "the wires overflow; check --route-layers and --layer-adjustment, or widen the halos, or lower --density",
	}[largest.Verdict]
	if s.TimedOut {
		remedy += ", or raise --time-limit"
	}
	return NoRoomError{fmt.Errorf("found no core that will do: even in one of %s, %s", s.Text(largest.Size), remedy)}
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
		areas := []float64{max(high/precision, least), max(high/math.Pow(precision, 3), least)}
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
	if s.Best.Effort == s.options.Effort || s.isPast(s.end) {
		return nil
	}
	full, options := &Probe{Size: s.Best.Size, Effort: s.options.Effort, shape: s.Best.shape}, s.options.Options
	options.Progress = func(stage string, done float64) { s.options.Progress(stage, probingShare+(1-probingShare)*done) }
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
	return &Probe{Size: s.floor.roundUp(scaled.width, scaled.height), Effort: max(s.options.Effort-effortBelow, 1), shape: shape}
}

// isPast notes that the time limit has had an effect.
func (s *search) isPast(deadline time.Time) bool {
	past := !deadline.IsZero() && time.Now().After(deadline)
	s.TimedOut = s.TimedOut || past
	return past
}

// run places, side by side, those of a wave that are new and could have room. It reports whether there were any.
func (s *search) run(ctx context.Context, candidates []*Probe) (ran bool, err error) {
	var wave []*Probe
	for _, c := range candidates {
		tried := slices.ContainsFunc(slices.Concat(s.Probes, wave), func(p *Probe) bool { return p.Size == c.Size })
		if !tried && s.hasRoom(c.Size) && len(s.Probes)+len(wave) < mostProbes {
			wave = append(wave, c)
		}
	}
	if len(wave) == 0 || s.Best != nil && s.isPast(s.probesEnd) {
		return false, nil
	}
	s.options.Progress("trying "+s.Text(wave[len(wave)-1].Size), probingShare*min(float64(len(s.Probes))/usualProbes, 1))
	options := s.options.Options
	options.Progress, options.Threads = nil, (options.Threads+len(wave)-1)/len(wave)
	errs := make([]error, len(wave))
	parallel.Each(s.options.Threads, len(wave), func(_, i int) {
		if i == 0 || s.probesEnd.IsZero() || time.Now().Before(s.probesEnd) {
			errs[i] = s.place(ctx, wave[i], options, s.probesEnd)
		}
	})
	if err := cmp.Or(errs...); err != nil {
		return false, err
	}
	for _, p := range wave {
		if s.TimedOut = s.TimedOut || p.TimedOut || p.Verdict == ""; p.Verdict != "" {
			s.Probes = append(s.Probes, p)
		}
	}
	s.Best = best(s.Probes)
	return true, nil
}

func (s *search) place(ctx context.Context, p *Probe, options placer.Options, deadline time.Time) error {
	d, err := s.Design(p.Size)
	if err != nil {
		return err
	}
	if options.Effort = p.Effort; !deadline.IsZero() {
		options.TimeLimit = max(time.Until(deadline), time.Millisecond)
	}
	p.Result, err = s.options.Place(ctx, d.ForSearch(), options)
	buffers := 0.0
	if timing := p.Estimate.Timing; timing != nil {
		buffers = timing.BufferArea * float64(s.floor.units*s.floor.units)
	}
	p.Fill = s.demand.fill(p.Size, buffers)
	switch {
	case errors.Is(err, placer.ErrCannotFit) || errors.Is(err, placer.ErrNotFound):
		p.Verdict = NoRoom
	case err != nil:
		return err
	case p.Fill > s.demand.density*(1+1e-6):
		p.Verdict = TooDense
	case p.Estimate.Overflow > 0:
		p.Verdict = Overflows
	default:
		p.Verdict = Passes
	}
	return nil
}

func best(probes []*Probe) *Probe {
	passed := slices.DeleteFunc(slices.Clone(probes), func(p *Probe) bool { return p.Verdict != Passes })
	if len(passed) == 0 {
		return nil
	}
	least := slices.MinFunc(passed, byArea).Area()
	passed = slices.DeleteFunc(passed, func(p *Probe) bool { return p.Area() > tie*least })
	return slices.MinFunc(passed, func(a, b *Probe) int { return cmp.Compare(a.Estimate.Score, b.Estimate.Score) })
}
