package sizing

import (
	"cmp"
	"context"
	"slices"
	"time"

	"dualplace/flow/internal/giveway"
	"dualplace/internal/parallel"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Verdict says whether a size passed, or why it did not.
type Verdict string

// The verdicts.
const (
	Passes    Verdict = "passes"
	NoRoom    Verdict = "no room"   // for the macros
	TooDense  Verdict = "too dense" // with the buffers that the timing estimate adds
	Overflows Verdict = "overflows"
	Seals     Verdict = "seals pins"
)

// Probe is one placement at one size.
type Probe struct {
	Size    geom.Point
	Effort  int
	Verdict Verdict
	// Fill is the share of the rows that the cells and their buffers take.
	Fill float64
	// Sealed names the pins that no wire can reach.
	Sealed []string
	// Result is zero for NoRoom.
	giveway.Result

	// shape is the index in search.shapes of the shape that the size belongs to.
	shape int
	// refusal says why there is NoRoom.
	refusal error
}

// Area is the area of the core.
func (p *Probe) Area() float64 { return area(p.Size) }

// isPast reports whether a deadline has passed, and if so sets TimedOut. A zero deadline never passes.
func (s *search) isPast(deadline time.Time) bool {
	past := !deadline.IsZero() && time.Now().After(deadline)
	s.TimedOut = s.TimedOut || past
	return past
}

// runBatch places, in parallel, the candidates whose size is new and could have room. It reports whether it ran any.
func (s *search) runBatch(ctx context.Context, candidates []*Probe) (ran bool, err error) {
	var batch []*Probe
	for _, c := range candidates {
		tried := slices.ContainsFunc(slices.Concat(s.Probes, batch), func(p *Probe) bool { return p.Size == c.Size })
		if !tried && s.passesAreaAndPinBounds(c.Size) && len(s.Probes)+len(batch) < maxProbes {
			batch = append(batch, c)
		}
	}
	if len(batch) == 0 || s.Best != nil && s.isPast(s.probesEnd) {
		return false, nil
	}
	s.placer.Options.Progress("trying "+s.Text(slices.MinFunc(batch, byArea).Size), probingShare*min(float64(len(s.Probes))/usualProbes, 1))
	options := s.placer.Options
	options.Progress = nil
	options.Threads = (options.Threads + len(batch) - 1) / len(batch)
	if s.Best == nil {
		// With one seed, larger cores repeat the arrangement that has just failed.
		options.Seed += uint64(len(s.Probes))
	}
	errs := make([]error, len(batch))
	parallel.Each(s.placer.Options.Threads, len(batch), func(_, i int) {
		if i == 0 || s.probesEnd.IsZero() || time.Now().Before(s.probesEnd) {
			errs[i] = s.place(ctx, batch[i], options, s.probesEnd)
		}
	})
	if err := cmp.Or(errs...); err != nil {
		return false, err
	}
	for _, p := range batch {
		skipped := p.Verdict == ""
		s.TimedOut = s.TimedOut || p.TimedOut || skipped
		if !skipped {
			s.Probes = append(s.Probes, p)
		}
	}
	s.Best = best(s.Probes)
	return true, nil
}

// place runs one probe, and sets its result and its verdict.
func (s *search) place(ctx context.Context, p *Probe, options placer.Options, deadline time.Time) error {
	d, err := s.Design(p.Size)
	if err != nil {
		return err
	}
	attempt := func() (giveway.Result, error) {
		options.Effort = p.Effort
		options.TimeLimit = 0
		if !deadline.IsZero() {
			options.TimeLimit = max(time.Until(deadline), time.Nanosecond)
		}
		macroPlacer := giveway.Placer{Search: s.placer.Search, Options: options}
		return macroPlacer.Place(ctx, d, s.dropped, giveway.All&^giveway.Halos)
	}
	p.Result, err = attempt()
	if err == nil && d.SealedPinsAt(p.Macros) != nil {
		// To shorten wires, the placer puts macros that have no halo against each other's pins, in a core of any size.
		// So try again with wider halos on the sides that have pins.
		d = d.Copy()
		d.ClearsPins = true
		if cleared, refusal := attempt(); !giveway.NoRoom(refusal) {
			cleared.TimedOut = cleared.TimedOut || p.TimedOut
			p.Result, err = cleared, refusal
		}
	}
	buffers := 0.0
	if timing := p.Estimate.Timing; timing != nil {
		buffers = timing.BufferArea*float64(s.floorplan.units*s.floorplan.units) - s.netlistBufferArea
	}
	p.Fill = s.demand.fill(p.Size, buffers)
	if err == nil {
		p.Sealed = d.SealedPinsAt(p.Macros)
	}
	switch {
	case giveway.NoRoom(err):
		p.Verdict = NoRoom
		p.refusal = err
	case err != nil:
		return err
	case p.Fill > s.demand.density*(1+1e-6):
		p.Verdict = TooDense
	case p.Sealed != nil:
		p.Verdict = Seals
	case p.Estimate.Overflow > 0:
		p.Verdict = Overflows
	default:
		p.Verdict = Passes
	}
	return nil
}

// best is the probe with the lowest score among those that passed and are within equalAreaRatio of the smallest such
// area, or nil.
func best(probes []*Probe) *Probe {
	passed := slices.DeleteFunc(slices.Clone(probes), func(p *Probe) bool { return p.Verdict != Passes })
	if len(passed) == 0 {
		return nil
	}
	least := slices.MinFunc(passed, byArea).Area()
	passed = slices.DeleteFunc(passed, func(p *Probe) bool { return p.Area() > equalAreaRatio*least })
	return slices.MinFunc(passed, func(a, b *Probe) int { return cmp.Compare(a.Estimate.Score, b.Estimate.Score) })
}
