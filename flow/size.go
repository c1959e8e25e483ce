package flow

import (
	"context"
	"errors"
	"fmt"
	"io"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/message"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/report"
	"dualplace/flow/internal/scene"
	"dualplace/flow/internal/sizing"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// Size finds the smallest core in which a design fits and routes, and writes that floorplan with its macros placed.
// It needs the settings "lef", "out", and "verilog" or "def".
//
// It checks and writes its files as Place does. With an error that wraps ErrIllegal, Sizes still has what was tried.
func Size(ctx context.Context, job Job) (Sizing, error) {
	r, err := beginWith(job, (*run).needNetlist)
	if err != nil {
		return Sizing{}, err
	}
	defer r.end()
	ctx = r.limitThreads(ctx)
	if err := r.checkPlacedOutputs(); err != nil {
		return Sizing{}, err
	}
	r.console.Progress("reading", 0)
	defPath := "" // With Verilog, no DEF is needed.
	if len(r.DEF) > 0 {
		defPath = r.DEF[0]
	}
	library, def, err := inputs.Load(ctx, r.Settings, defPath)
	if err != nil {
		return Sizing{}, err
	}
	sizer, err := sizing.New(ctx, library, def, r.Settings)
	if err != nil {
		return Sizing{}, err
	}
	s := &sizeRun{run: r, sizer: sizer, best: outcome.New(sizer.Sample)}
	r.warn(&s.best.Summary, library.Remarks()...)
	r.warn(&s.best.Summary, sizer.Sample.Warnings...)
	if err := r.checkLibreLaneNames(s.best); err != nil {
		return Sizing{}, err
	}

	err = s.search(ctx)
	if err == nil {
		err = s.stageBest(ctx)
	}
	if errors.Is(err, ErrIllegal) {
		s.best.Error = err.Error()
		r.addTimeAndWarnings(s.best)
		r.listViolations(s.best)
		r.printSummary(message.SizeTable(s.sizing().Sizes))
		return s.sizing(), errors.Join(err, r.printJSON(s.sizing()))
	}
	if err == nil {
		err = s.finish(ctx)
	}
	if err != nil {
		return Sizing{}, err
	}
	r.printSummary(message.Sized(s.best, s.sizing(), sizer, s.found, pathsOf(r.placedTargets())))
	return s.sizing(), nil
}

func (r *run) needNetlist() error {
	if r.Bookshelf != "" {
		return errors.New("size takes no Bookshelf files; use place, with --outline or --white-space for a .blocks")
	}
	if len(r.DEF)+len(r.Verilog) == 0 {
		return errors.New("no netlist is given; name it with --verilog or --def")
	}
	return nil
}

// sizeRun is the state of one call of Size. best is the outcome at the chosen core; it has no placement until the
// search has found one.
type sizeRun struct {
	*run
	best  *outcome.Outcome
	sizer *sizing.Sizer
	found sizing.Outcome
}

func (s *sizeRun) search(ctx context.Context) (err error) {
	s.found, err = s.sizer.Search(ctx, s.placer())
	if _, none := errors.AsType[sizing.NoRoomError](err); none {
		return illegalError{err}
	}
	return err
}

// outcomeOf rebuilds the design at the size of a probe (a trial placement in one core), with the result of that probe.
// The placement is not yet checked.
func (s *sizeRun) outcomeOf(p *sizing.Probe) (*outcome.Outcome, error) {
	d, err := s.sizer.Design(p.Size)
	if err != nil {
		return nil, err
	}
	if d, err = p.Rules(d); err != nil {
		return nil, err
	}
	o := outcome.New(d)
	o.SetResult(p.Result.Result)
	return o, nil
}

// stageBest writes and checks the DEF of the chosen core, and the files for the flows, under temporary names.
func (s *sizeRun) stageBest(ctx context.Context) error {
	o, err := s.outcomeOf(s.found.Best)
	if err != nil {
		return err
	}
	o.Warnings = s.best.Warnings
	o.TimedOut = s.found.TimedOut
	s.best = o
	// The smallest core is meant to be tight, so do not warn that it has no rows between the macros.
	s.warn(&o.Summary, (s.found.Best.GaveWay &^ giveway.Rows).Warnings()...)
	s.warn(&o.Summary, message.TimingWarnings(o)...)
	if o.TimedOut {
		s.warn(&o.Summary, "the time limit cut the search short; the core may be larger than it need be")
	}
	if hasPlacedCells(o.Design) {
		s.warn(&o.Summary, "the standard cells keep their places on the old die; place them anew")
	}
	if err := s.stageDEF(ctx, o, s.found.Best.Macros, o.Design.DEF.WriteResized); err != nil {
		return err
	}
	s.describePlacement(o)
	return s.stageExports(o)
}

// hasPlacedCells reports whether a component is PLACED that is neither a macro nor part of the pad ring.
func hasPlacedCells(d *design.Design) bool {
	isMacroOrRing := map[int]bool{}
	for _, macro := range d.Macros {
		isMacroOrRing[macro.Component] = true
	}
	for _, member := range d.Ring {
		isMacroOrRing[member.Component] = true
	}
	for i := range d.DEF.Components {
		if d.DEF.Components[i].Status == lefdef.Placed && !isMacroOrRing[i] {
			return true
		}
	}
	return false
}

func (s *sizeRun) finish(ctx context.Context) error {
	if err := s.stagePictures(); err != nil {
		return err
	}
	s.addTimeAndWarnings(s.best)
	return s.commit(ctx, s.sizing())
}

// sizing is the result so far.
func (s *sizeRun) sizing() Sizing {
	result := Sizing{Summary: s.best.Summary, Sizes: []CoreSize{}}
	if s.best.Legal {
		result.Die = s.inMicrons(geom.Rect(s.best.Design.DEF.Die.Bounds()))
		result.Core = s.inMicrons(s.best.Design.Problem.Core)
		width, height := s.sizer.Limits(s.found.Best.Size)
		result.WidthSetBy, result.HeightSetBy = string(width), string(height)
	}
	for _, p := range s.found.Probes {
		result.Sizes = append(result.Sizes, s.coreSize(p))
	}
	return result
}

// inMicrons lists x0, y0, x1 and y1.
func (s *sizeRun) inMicrons(r geom.Rect) []float64 {
	return []float64{s.best.Microns(float64(r.X0)), s.best.Microns(float64(r.Y0)), s.best.Microns(float64(r.X1)), s.best.Microns(float64(r.Y1))}
}

func (s *sizeRun) coreSize(p *sizing.Probe) CoreSize {
	size := CoreSize{
		Width: s.best.Microns(float64(p.Size.X)), Height: s.best.Microns(float64(p.Size.Y)), Area: s.best.Microns(s.best.Microns(p.Area())),
		Fill: p.Fill, Effort: p.Effort, Verdict: string(p.Verdict), Chosen: p == s.found.Best,
	}
	if p.Verdict != sizing.NoRoom {
		o := outcome.New(s.best.Design)
		o.SetResult(p.Result.Result)
		size.Estimate = o.Estimate
	}
	return size
}

// stagePictures draws the chosen size in the image, and every size that has a placement in the report.
func (s *sizeRun) stagePictures() error {
	if s.Image == "" && s.Report == "" {
		return nil
	}
	s.console.Progress("drawing", 1)
	if err := s.stageImage(s.scenes([]*outcome.Outcome{s.best})); err != nil || s.Report == "" {
		return err
	}
	var points []report.Point
	for _, p := range s.found.Probes {
		if p.Verdict == sizing.NoRoom {
			continue
		}
		o, err := s.outcomeOf(p)
		if err != nil {
			return err
		}
		o.Instances = s.best.Instances
		o.Legal = true
		for _, at := range p.Macros {
			o.Positions = append(o.Positions, design.Position{Placement: at, Status: lefdef.Fixed})
		}
		name := fmt.Sprintf("%s at effort %d: %s", s.sizer.Text(p.Size), p.Effort, p.Verdict)
		points = append(points, scene.OfSize(o, name, s.coreSize(p), p.Verdict == sizing.Passes))
	}
	return s.stage(s.Report, func(w io.Writer) error { return report.WriteTrade(w, points) })
}
