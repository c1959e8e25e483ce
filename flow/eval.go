package flow

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/message"
	"dualplace/flow/internal/outcome"
	"dualplace/placer"
)

// Eval ranks placed DEFs of one design by their estimated score. Those without routing overflow come first. It needs
// the settings "lef" and "def", or "bookshelf".
//
// The summaries are in the order of the DEFs. An illegal placement is ranked like any other, and is no error; one whose
// cells do not fit comes after those whose cells do; one with an unplaced macro has no estimate and comes last.
func Eval(ctx context.Context, job Job) ([]Summary, error) {
	r, err := begin(job)
	if err != nil {
		return nil, err
	}
	defer r.end()
	ctx = r.limitThreads(ctx)
	if err := r.checkOutputs(r.viewTargets()); err != nil {
		return nil, err
	}
	outcomes, err := r.evaluateAll(ctx)
	if err != nil {
		return nil, err
	}
	for _, o := range outcomes {
		if o.Estimate != nil && o.HasNoNets {
			r.warn(&o.Summary, o.DEF+" has no nets, so its rank means nothing; give the netlist with --floorplan or --verilog")
		}
	}
	ranked := slices.Clone(outcomes)
	slices.SortStableFunc(ranked, r.compareForRank)
	for i, o := range ranked {
		o.Rank = i + 1
	}
	summaries := make([]*Summary, len(outcomes))
	for i, o := range outcomes {
		summaries[i] = &o.Summary
	}
	if err := r.finish(ctx, ranked, summaries); err != nil {
		return nil, err
	}
	r.printSummary(message.Ranked(ranked, pathsOf(r.viewTargets())))
	results := make([]Summary, len(outcomes))
	for i, o := range outcomes {
		results[i] = o.Summary
	}
	return results, nil
}

// compareForRank orders placements from the best to the worst. The score comes last: crowded cells have short wires,
// but no flow can place them, and a placement with overflow does not route.
func (r *run) compareForRank(a, b *outcome.Outcome) int {
	return cmp.Or(r.fitClass(a)-r.fitClass(b), overflowClass(a)-overflowClass(b), cmp.Compare(a.Score(), b.Score()))
}

// fitClass is 0 if the cells fit at the setting "density" (or at 1, if none is given), 1 if they do not, and 2 if an
// unplaced macro left no estimate.
func (r *run) fitClass(o *outcome.Outcome) int {
	switch {
	case o.Estimate == nil:
		return 2
	case o.Fill > cmp.Or(r.Density, 1)*giveway.FillTolerance:
		return 1
	}
	return 0
}

// overflowClass is 1 for a placement with routing overflow, and else 0.
func overflowClass(o *outcome.Outcome) int {
	if o.Estimate != nil && o.Estimate.Overflow > 0 {
		return 1
	}
	return 0
}

// evaluateAll checks and estimates each DEF, in the order given.
func (r *run) evaluateAll(ctx context.Context) ([]*outcome.Outcome, error) {
	defs := &reader{run: r}
	var outcomes []*outcome.Outcome
	printed := map[string]bool{}
	for i, path := range r.DEF {
		options := r.Search
		options.TimeLimit = 0
		options.Progress = func(_ string, done float64) {
			r.console.Progress("estimating "+path, (float64(i)+done)/float64(len(r.DEF)))
		}
		options.Progress("", 0)
		o, err := defs.readAndCheck(ctx, path)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			if err := sameMacros(outcomes[0], o); err != nil {
				return nil, err
			}
		}
		// A warning about the design comes with each of its placements. Print it once.
		r.console.List("warning: ", slices.DeleteFunc(slices.Clone(o.Warnings), func(warning string) bool {
			repeated := printed[warning]
			printed[warning] = true
			return repeated
		}))
		if !slices.ContainsFunc(o.Instances, func(m Instance) bool { return !m.Placed }) {
			estimate, err := placer.Evaluate(ctx, o.Design.Problem, o.Placements(), options)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			o.SetResult(placer.Result{Estimate: estimate})
			r.warn(&o.Summary, message.TimingWarnings(o)...)
			o.Fill = estimate.Fill
			for _, warning := range message.CrowdingWarnings(o.Fill, r.Density) {
				r.warn(&o.Summary, path+": "+warning)
			}
			if warnings := message.OverflowWarnings(o, o.Placements(), message.CureForGivenPlacement); warnings != nil {
				r.warn(&o.Summary, path+": "+warnings[0])
			}
		}
		if r.Image == "" && r.Report == "" {
			// There may be many DEFs, and only the pictures need more than their summaries.
			o.Design, o.Result = nil, placer.Result{}
		}
		outcomes = append(outcomes, o)
	}
	return outcomes, nil
}

// sameMacros returns an error unless two placements have the same macros. It compares masters, since tools spell the
// names of instances in different ways.
func sameMacros(first, other *outcome.Outcome) error {
	masters := func(o *outcome.Outcome) []string {
		var names []string
		for _, m := range o.Instances {
			names = append(names, m.Master)
		}
		slices.Sort(names)
		return names
	}
	if !slices.Equal(masters(first), masters(other)) {
		return fmt.Errorf("%s and %s have different macros; eval compares placements of one design", first.DEF, other.DEF)
	}
	return nil
}
