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

// Verdict is what became of a size.
type Verdict string

// The verdicts.
const (
	Passes    Verdict = "passes"
	NoRoom    Verdict = "no room"   // for the macros
	TooDense  Verdict = "too dense" // with the buffers that the timer adds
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

	// shape is the index of the shape that it belongs to.
	shape int
	// refusal says why there is NoRoom.
	refusal error
}

// Area is that of the core.
func (p *Probe) Area() float64 { return area(p.Size) }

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
	s.placer.Options.Progress("trying "+s.Text(slices.MinFunc(wave, byArea).Size), probingShare*min(float64(len(s.Probes))/usualProbes, 1))
	options := s.placer.Options
	options.Progress, options.Threads = nil, (options.Threads+len(wave)-1)/len(wave)
	errs := make([]error, len(wave))
	parallel.Each(s.placer.Options.Threads, len(wave), func(_, i int) {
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
	attempt := func() (giveway.Result, error) {
		options.Effort, options.TimeLimit = p.Effort, 0
		if !deadline.IsZero() {
			options.TimeLimit = max(time.Until(deadline), time.Nanosecond)
		}
		with := giveway.Placer{Search: s.placer.Search, Options: options}
		return with.Place(ctx, d, s.given, giveway.All&^giveway.Halos)
	}
	p.Result, err = attempt()
	if err == nil && d.SealedPinsAt(p.Macros) != nil {
		// Short wires draw macros with no halo against each other's pins, in a core of any size.
		d = d.Copy()
		d.ClearsPins = true
		if cleared, refusal := attempt(); !giveway.NoRoom(refusal) {
			cleared.TimedOut = cleared.TimedOut || p.TimedOut
			p.Result, err = cleared, refusal
		}
	}
	buffers := 0.0
	if timing := p.Estimate.Timing; timing != nil {
		buffers = timing.BufferArea*float64(s.floor.units*s.floor.units) - s.oldBuffers
	}
	p.Fill = s.demand.fill(p.Size, buffers)
	if err == nil {
		p.Sealed = d.SealedPinsAt(p.Macros)
	}
	switch {
	case giveway.NoRoom(err):
		p.Verdict, p.refusal = NoRoom, err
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

func best(probes []*Probe) *Probe {
	passed := slices.DeleteFunc(slices.Clone(probes), func(p *Probe) bool { return p.Verdict != Passes })
	if len(passed) == 0 {
		return nil
	}
	least := slices.MinFunc(passed, byArea).Area()
	passed = slices.DeleteFunc(passed, func(p *Probe) bool { return p.Area() > tie*least })
	return slices.MinFunc(passed, func(a, b *Probe) int { return cmp.Compare(a.Estimate.Score, b.Estimate.Score) })
}
