package placer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"dualplace/internal/parallel"
	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

// Place finds a legal placement with short wires. It never returns an illegal one: if it finds none, the error wraps
// ErrCannotFit or ErrNotFound. If ctx ends first, it returns the context's error.
func Place(ctx context.Context, p Problem, o Options) (Result, error) {
	began := time.Now()
	if err := errors.Join(p.validate(), o.validate()); err != nil {
		return Result{}, err
	}
	if !slices.ContainsFunc(p.Macros, func(m Macro) bool { return !m.Fixed }) {
		at := newModel(&p).placements(nil)
		estimate, err := Evaluate(ctx, p, at, o)
		return Result{Macros: at, Estimate: estimate}, err
	}
	if err := p.checkRoom(); err != nil {
		return Result{}, err
	}
	if o.skips("cells") {
		p = p.withoutCells()
	}
	limited := ctx
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithDeadline(ctx, began.Add(o.TimeLimit))
		defer cancel()
	}
	return newSearch(limited, &p, o).run(ctx, limited)
}

// Evaluate estimates the quality of a placement, legal or not, with an entry for each of p.Macros. It places the
// cells around the macros as a flow will, at higher effort several times, and reports the mean.
// Of the Options it uses Effort and Threads.
func Evaluate(ctx context.Context, p Problem, at []geom.Placement, o Options) (Estimate, error) {
	if err := errors.Join(p.validate(), o.validate()); err != nil {
		return Estimate{}, err
	}
	if len(at) != len(p.Macros) || slices.ContainsFunc(at, func(a geom.Placement) bool { return a.Orient > geom.E }) {
		return Estimate{}, fmt.Errorf("%w: the placement needs a place and an orientation for each of %d macros", ErrInvalid, len(p.Macros))
	}
	p.Macros = slices.Clone(p.Macros)
	for i := range p.Macros {
		p.Macros[i].Fixed, p.Macros[i].At = true, at[i]
	}
	e := newEstimator(&p, o)
	attempts := 1
	if len(p.Cells) > 0 {
		attempts = o.attempts()
	}
	layouts, scores := make([]*netlist.Layout, attempts), make([]float64, attempts)
	parallel.Each(o.threads(), attempts, func(_, i int) {
		layouts[i], scores[i] = e.placeCells(ctx, electro.NewSolver(e.flat), nil, uint64(i))
	})
	if err := ctx.Err(); err != nil {
		return Estimate{}, err
	}
	return e.describe(layouts, scores), nil
}

// withoutCells is the paper's view of a design: its macros and terminals alone.
func (p *Problem) withoutCells() Problem {
	q := *p
	q.Cells, q.Nets, q.Regions = nil, nil, slices.Clone(p.Regions)
	for _, net := range p.Nets {
		net.Pins = slices.DeleteFunc(slices.Clone(net.Pins), func(pin Pin) bool { return pin.On == OnCell })
		if len(net.Pins) > 1 {
			q.Nets = append(q.Nets, net)
		}
	}
	for i := range q.Regions {
		q.Regions[i].Cells = nil
	}
	return q
}
