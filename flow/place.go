package flow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"dualplace/flow/internal/check"
	"dualplace/flow/internal/design"
	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/message"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/sizing"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Place places the macros of a floorplan. It needs the settings "lef" and "def", or "bookshelf", and "out".
//
// It reads back and checks the DEF that it has written under a temporary name, and gives the output files their names
// only if that DEF is legal. With an error that wraps ErrIllegal, the Summary still describes the design.
func Place(ctx context.Context, job Job) (Summary, error) {
	r, err := begin(job)
	if err != nil {
		return Summary{}, err
	}
	defer r.end()
	ctx = r.limitThreads(ctx)
	if err := r.checkPlacedOutputs(); err != nil {
		return Summary{}, err
	}
	r.console.Progress("reading", 0)
	d, library, err := design.Read(ctx, r.Settings, r.DEF[0], design.ToPlace)
	if err != nil {
		return Summary{}, err
	}
	r.circuit = library.Bookshelf
	o := outcome.New(d)
	// Two calls, since the console prints only the first lines of each list: many warnings about the LEFs must not hide
	// those about the design.
	r.warn(&o.Summary, library.Remarks()...)
	r.warn(&o.Summary, d.Warnings...)
	if err := cmp.Or(r.checkLibreLaneNames(o), r.keepEarlier(ctx, o)); err != nil {
		return Summary{}, err
	}

	err = r.place(ctx, o, library.Library)
	if errors.Is(err, ErrIllegal) {
		o.Error = err.Error()
		o.Kept = nil
		r.addTimeAndWarnings(o)
		r.listViolations(o)
		return o.Summary, errors.Join(err, r.printJSON(o.Summary))
	}
	if err == nil {
		r.describePlacement(o)
		err = r.stageExports(o)
	}
	if err == nil {
		err = r.finish(ctx, []*outcome.Outcome{o}, &o.Summary)
	}
	if err != nil {
		return Summary{}, err
	}
	r.printSummary(message.Placed(o, pathsOf(r.placedTargets())))
	return o.Summary, nil
}

// checkPlacedOutputs checks the files of a command that writes a placed DEF.
func (r *run) checkPlacedOutputs() error {
	if r.Out == "" {
		return errors.New("no output is given; name the placed DEF with --out")
	}
	if err := r.needOneDEF(); err != nil {
		return err
	}
	return r.checkOutputs(r.placedTargets())
}

// place searches for a placement, and leaves its DEF checked and written under a temporary name.
func (r *run) place(ctx context.Context, o *outcome.Outcome, library *lefdef.Library) error {
	d := o.Design
	if err := o.SetPositions(d.DEF); err != nil {
		return err
	}
	if verdict := check.Fixed(d); len(verdict.Violations) > 0 {
		o.SetVerdict(verdict)
		return illegalError{errors.New("the fixed macros break a rule whatever the others do; " +
			"correct their locations, free them with --unfix, or name those that are meant to overlap with --may-overlap")}
	}
	placements, err := r.search(ctx, o, library)
	if err != nil {
		return err
	}
	return r.stageDEF(ctx, o, placements, func(w io.Writer, moves []lefdef.Move) error { return r.writePlaced(w, o, moves) })
}

// stageDEF writes the placements under a temporary name, reads that file back, and checks it.
func (r *run) stageDEF(ctx context.Context, o *outcome.Outcome, placements []geom.Placement, write func(io.Writer, []lefdef.Move) error) error {
	r.console.Progress("checking", 1)
	d := o.Design
	var moves []lefdef.Move
	for i, at := range placements {
		if d.Moves(i) {
			moves = append(moves, lefdef.Move{
				Component: d.Macros[i].Component, At: lefdef.Point{X: at.X, Y: at.Y}, Orient: lefdef.Orient(at.Orient),
			})
		}
	}
	staged, err := r.files.Stage(r.Out, func(w io.Writer) error { return write(w, moves) })
	if err != nil {
		return err
	}
	written, err := r.readPlaced(ctx, staged)
	if err != nil {
		return fmt.Errorf("cannot read back %s: %w", r.Out, err)
	}
	warnings, err := o.Judge(written)
	if err != nil {
		return err
	}
	if !o.Legal {
		return illegalError{errors.New(
			"the result failed its check and was not written; try another --seed, and please report this")}
	}
	r.warn(&o.Summary, warnings...)
	for i := range o.Instances {
		o.Instances[i].Moved = d.Moves(i)
	}
	return nil
}

// search returns a placement for each macro, and leaves in the outcome the rules to judge it by.
func (r *run) search(ctx context.Context, o *outcome.Outcome, library *lefdef.Library) ([]geom.Placement, error) {
	// stated has the hard rules and all the soft constraints that we add. Package giveway drops soft ones if the macros
	// do not fit.
	stated := o.Design
	macroPlacer := r.placer()
	macroPlacer.Options.Record = r.Report != ""
	anyMovable := slices.ContainsFunc(stated.Problem.Macros, func(m placer.Macro) bool { return !m.Fixed })
	// A .pl needs the forecast of the cells even if no macro moves.
	searches := anyMovable || r.circuit != nil
	var dropped giveway.Set
	if searches {
		dropped = giveway.ForCells(stated)
	} else {
		macroPlacer.Search = leaveInPlace
	}
	result, err := macroPlacer.Place(ctx, stated, dropped, giveway.All)
	if giveway.NoRoom(err) {
		return nil, r.explainNoRoom(ctx, stated, library, err)
	}
	if err != nil {
		return nil, err
	}
	o.Design, err = result.Rules(stated)
	if err != nil || !searches {
		return result.Macros, err
	}
	r.warn(&o.Summary, result.GaveWay.Warnings()...)
	r.warn(&o.Summary, message.CrowdingWarnings(result.Estimate.Fill, r.Density)...)
	if result.TimedOut {
		r.warn(&o.Summary, "the time limit cut the search short; the wires may be longer than they need be")
	}
	o.SetResult(result.Result)
	r.warn(&o.Summary, message.TimingWarnings(o)...)
	r.warn(&o.Summary, message.OverflowWarnings(o, result.Macros, message.CureForOwnPlacement)...)
	return result.Macros, nil
}

// placer returns a placer whose time limit is the time that the run has left.
func (r *run) placer() giveway.Placer {
	options := r.Search
	options.Progress = r.console.Progress
	if options.TimeLimit > 0 {
		deadline := r.start.Add(options.TimeLimit)
		r.console.EndBy(deadline)
		options.TimeLimit = max(time.Until(deadline), time.Nanosecond)
	}
	search := func(ctx context.Context, p placer.Problem, o placer.Options) (placer.Result, error) {
		return placer.Place(ctx, r.onLibreLaneGrid(p), o)
	}
	return giveway.Placer{Search: search, Options: options}
}

// leaveInPlace replaces placer.Place where all macros are fixed. It saves the time of an estimate.
func leaveInPlace(_ context.Context, p placer.Problem, _ placer.Options) (result placer.Result, _ error) {
	for _, macro := range p.Macros {
		result.Macros = append(result.Macros, macro.At)
	}
	return result, nil
}

// explainNoRoom adds advice to the error of a design whose macros do not fit. Relations that contradict each other are
// an error of the input, and get none.
func (r *run) explainNoRoom(ctx context.Context, d *design.Design, library *lefdef.Library, err error) error {
	if giveway.IsConflict(err) {
		return err
	}
	p := r.placer()
	err = p.Explain(ctx, d, r.Settings, err)
	if core, found := sizing.Propose(ctx, library, d, r.Settings, p); found {
		err = fmt.Errorf("%w. A core of %s would do; dualplace size finds the smallest that routes", err, core)
	}
	return cmp.Or(ctx.Err(), error(illegalError{err}))
}

// describePlacement completes the summary of a legal placement that this run has made, and adds its warnings.
func (r *run) describePlacement(o *outcome.Outcome) {
	o.RecordBanksAndKept()
	if r.Search.Style == placer.StyleBanks {
		r.warn(&o.Summary, message.BanksWarnings(o)...)
	}
	if r.exportsToLibreLane() {
		r.warn(&o.Summary, message.LibreLaneRoundingWarnings(o)...)
	}
}
