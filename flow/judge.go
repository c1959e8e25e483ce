package flow

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/words"
	"dualplace/lefdef"
	"dualplace/placer"
)

// Check judges a placed DEF. It needs the settings "lef" and "def".
//
// If a rule is broken it still writes its files and returns the Summary, with an error that wraps ErrIllegal.
func Check(ctx context.Context, job Job) (Summary, error) {
	r, err := begin(job)
	if err != nil {
		return Summary{}, err
	}
	defer r.end()
	ctx = r.bound(ctx)
	if err := r.needOneDEF(); err != nil {
		return Summary{}, err
	}
	if err := r.probe(r.viewTargets()); err != nil {
		return Summary{}, err
	}
	// Legality does not depend on timing.
	r.Liberty, r.SDC = nil, nil
	r.console.Progress("checking", 0)
	o, err := (&reader{run: r}).judge(ctx, r.DEF[0])
	if err != nil {
		return Summary{}, err
	}
	r.console.List("warning: ", o.Warnings)
	r.listViolations(o)
	if err := r.finish(ctx, []*outcome{o}, &o.Summary); err != nil {
		return Summary{}, err
	}
	r.printSummary(r.checkSummary(o))
	if !o.Legal {
		return o.Summary, illegalError{fmt.Errorf("%s has %s", o.DEF, words.Count(len(o.Violations), "violation"))}
	}
	return o.Summary, nil
}

// Eval ranks placed DEFs of one design by their estimated score, those that route first. It needs the settings "lef" and "def".
//
// The summaries are in the order of the DEFs. An illegal placement is ranked like any other, and is no error; one whose
// cells do not fit comes after those whose cells do; one with an unplaced macro has no estimate and comes last.
func Eval(ctx context.Context, job Job) ([]Summary, error) {
	r, err := begin(job)
	if err != nil {
		return nil, err
	}
	defer r.end()
	ctx = r.bound(ctx)
	if err := r.probe(r.viewTargets()); err != nil {
		return nil, err
	}
	outcomes, err := r.evaluateAll(ctx)
	if err != nil {
		return nil, err
	}
	for _, o := range outcomes {
		if o.Estimate != nil && o.netless {
			r.warn(&o.Summary, o.DEF+" has no nets, so its rank means nothing; give the netlist with --floorplan or --verilog")
		}
	}
	ranked := slices.Clone(outcomes)
	slices.SortStableFunc(ranked, func(a, b *outcome) int {
		return cmp.Or(r.standing(a)-r.standing(b), a.unroutable()-b.unroutable(), cmp.Compare(a.score(), b.score()))
	})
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
	r.printSummary(r.evalSummary(ranked))
	results := make([]Summary, len(outcomes))
	for i, o := range outcomes {
		results[i] = o.Summary
	}
	return results, nil
}

func (r *run) evaluateAll(ctx context.Context) ([]*outcome, error) {
	defs := &reader{run: r}
	var outcomes []*outcome
	printed := map[string]bool{}
	for i, path := range r.DEF {
		options := r.Search
		options.TimeLimit = 0
		options.Progress = func(_ string, done float64) {
			r.console.Progress("estimating "+path, (float64(i)+done)/float64(len(r.DEF)))
		}
		options.Progress("", 0)
		o, err := defs.judge(ctx, path)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			if err := sameMacros(outcomes[0], o); err != nil {
				return nil, err
			}
		}
		// What is wrong with the design is the same in each of its placements.
		r.console.List("warning: ", slices.DeleteFunc(slices.Clone(o.Warnings), func(warning string) bool {
			repeated := printed[warning]
			printed[warning] = true
			return repeated
		}))
		if !slices.ContainsFunc(o.Instances, func(m Instance) bool { return !m.Placed }) {
			estimate, err := placer.Evaluate(ctx, o.design.Problem, o.placements(), options)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			o.setResult(placer.Result{Estimate: estimate})
			r.warn(&o.Summary, o.timingWarnings()...)
			o.fill = estimate.Fill
			for _, warning := range r.crowding(o.fill) {
				r.warn(&o.Summary, path+": "+warning)
			}
			if warnings := o.overflowWarnings(o.placements(), givenCure); warnings != nil {
				r.warn(&o.Summary, path+": "+warnings[0])
			}
		}
		if r.Image == "" && r.Report == "" {
			// A sweep has many DEFs, and only the pictures need more than their summaries.
			o.design, o.result = nil, placer.Result{}
		}
		outcomes = append(outcomes, o)
	}
	return outcomes, nil
}

func (o *outcome) score() float64 {
	if o.Estimate == nil {
		return math.Inf(1)
	}
	return o.Estimate.Score
}

// sameMacros goes by masters, since tools spell the names of instances in different ways.
func sameMacros(first, other *outcome) error {
	masters := func(o *outcome) []string {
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

// reader reads placed DEFs of one design, and what they share only once.
type reader struct {
	*run
	library *inputs.Library
	// floorplan is nil unless the settings name one.
	floorplan *design.Design
}

func (r *reader) judge(ctx context.Context, path string) (*outcome, error) {
	d, def, err := r.read(ctx, path)
	if err != nil {
		return nil, err
	}
	o := newOutcome(d)
	o.netless = d.NetCount == 0
	if def != d.DEF {
		o.DEF, o.Components, o.Nets, o.IOPins = path, len(def.Components), len(def.Nets), len(def.Pins)
	}
	warnings, err := o.judge(def)
	o.Warnings = append(o.Warnings, slices.Concat(r.library.Remarks(), d.Warnings, warnings)...)
	return o, err
}

// read returns the DEF at path, and the design to judge it by.
func (r *reader) read(ctx context.Context, path string) (d *design.Design, def *lefdef.Design, err error) {
	if r.library == nil && r.Floorplan == "" {
		if d, r.library, err = design.Read(ctx, r.Settings, path, design.ToJudge); err != nil {
			return nil, nil, err
		}
		return d, d.DEF, nil
	}
	if r.library == nil {
		if r.floorplan, r.library, err = design.Read(ctx, r.Settings, r.Floorplan, design.AsFloorplan); err != nil {
			return nil, nil, err
		}
	}
	if def, err = r.library.ReadDEF(ctx, path); err != nil || r.floorplan != nil {
		return r.floorplan, def, err
	}
	d, err = design.BuildTimed(ctx, r.library, def, r.Settings, design.ToJudge)
	return d, def, err
}
