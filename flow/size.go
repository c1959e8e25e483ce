package flow

import (
	"context"
	"errors"
	"slices"

	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/sizing"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Sizing is the JSON of Size: the Summary of the placement that it wrote, and the search that led there.
type Sizing struct {
	Summary
	// Die and Core are x0, y0, x1 and y1 in microns. They are nil if no core will do.
	Die  []float64 `json:"die_area_um,omitempty"`
	Core []float64 `json:"core_area_um,omitempty"`
	// Sizes are the cores that were tried, from the smallest up.
	Sizes []CoreSize `json:"sizes"`
}

// CoreSize is a core that Size has tried. Lengths are microns.
type CoreSize struct {
	Width  float64 `json:"width_um"`
	Height float64 `json:"height_um"`
	Area   float64 `json:"area_um2"`
	// Fill is the share of the rows beside the macros that the cells and their buffers take.
	Fill   float64 `json:"fill"`
	Effort int     `json:"effort"`
	// Verdict is "passes", "overflows", "seals pins", "too dense" or "no room". The last has no Estimate.
	Verdict  string    `json:"verdict"`
	Chosen   bool      `json:"chosen"`
	Estimate *Estimate `json:"estimate,omitempty"`
}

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
	ctx = r.bound(ctx)
	if err := r.probePlaced(); err != nil {
		return Sizing{}, err
	}
	r.console.Progress("reading", 0)
	library, def, err := inputs.Load(ctx, r.Settings, append(r.DEF, "")[0])
	if err != nil {
		return Sizing{}, err
	}
	sizer, err := sizing.New(ctx, library, def, r.Settings)
	if err != nil {
		return Sizing{}, err
	}
	s := &sizeRun{run: r, sizer: sizer, best: newOutcome(sizer.Sample)}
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
		r.stamp(s.best)
		r.listViolations(s.best)
		r.printSummary(s.table())
		return s.sizing(), errors.Join(err, r.printJSON(s.sizing()))
	}
	if err == nil {
		err = s.finish(ctx)
	}
	if err != nil {
		return Sizing{}, err
	}
	r.printSummary(s.summary())
	return s.sizing(), nil
}

func (r *run) needNetlist() error {
	if len(r.DEF)+len(r.Verilog) == 0 {
		return errors.New("no netlist is given; name it with --verilog or --def")
	}
	return nil
}

// sizeRun is a Size under way. Best has no placement until the search has found one.
type sizeRun struct {
	*run
	best  *outcome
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

// outcomeOf is the placement of a probe, as yet unchecked.
func (s *sizeRun) outcomeOf(p *sizing.Probe) (*outcome, error) {
	d, err := s.sizer.Design(p.Size)
	if err != nil {
		return nil, err
	}
	if d, err = p.Rules(d); err != nil {
		return nil, err
	}
	o := newOutcome(d)
	o.setResult(p.Result.Result)
	return o, nil
}

func (s *sizeRun) stageBest(ctx context.Context) error {
	o, err := s.outcomeOf(s.found.Best)
	if err != nil {
		return err
	}
	o.Warnings, o.TimedOut, s.best = s.best.Warnings, s.found.TimedOut, o
	// The smallest core is tight by design, so rows between the macros are not missed.
	s.warn(&o.Summary, (s.found.Best.GaveWay &^ giveway.Rows).Warnings()...)
	s.warn(&o.Summary, o.timingWarnings()...)
	if o.TimedOut {
		s.warn(&o.Summary, "the time limit cut the search short; the core may be larger than it need be")
	}
	if slices.ContainsFunc(o.design.DEF.Components, func(c lefdef.Component) bool {
		return c.Status == lefdef.Placed && !slices.ContainsFunc(o.design.Problem.Macros, func(m placer.Macro) bool { return m.Name == c.Name })
	}) {
		s.warn(&o.Summary, "the standard cells keep their places on the old die; place them anew")
	}
	if err := s.stageDEF(ctx, o, s.found.Best.Macros, o.design.DEF.WriteResized); err != nil {
		return err
	}
	s.describeStyle(o)
	s.warnOfLibreLaneRounding(o)
	return s.stageExports(o)
}

func (s *sizeRun) finish(ctx context.Context) error {
	if err := s.stagePictures(); err != nil {
		return err
	}
	s.stamp(s.best)
	return s.commit(ctx, s.sizing())
}

func (s *sizeRun) sizing() Sizing {
	result := Sizing{Summary: s.best.Summary, Sizes: []CoreSize{}}
	if s.best.Legal {
		result.Die, result.Core = s.box(geom.Rect(s.best.design.DEF.Die.Bounds())), s.box(s.best.design.Problem.Core)
	}
	for _, p := range s.found.Probes {
		result.Sizes = append(result.Sizes, s.coreSize(p))
	}
	return result
}

func (s *sizeRun) box(r geom.Rect) []float64 {
	return []float64{s.best.microns(float64(r.X0)), s.best.microns(float64(r.Y0)), s.best.microns(float64(r.X1)), s.best.microns(float64(r.Y1))}
}

func (s *sizeRun) coreSize(p *sizing.Probe) CoreSize {
	size := CoreSize{
		Width: s.best.microns(float64(p.Size.X)), Height: s.best.microns(float64(p.Size.Y)), Area: s.best.microns(s.best.microns(p.Area())),
		Fill: p.Fill, Effort: p.Effort, Verdict: string(p.Verdict), Chosen: p == s.found.Best,
	}
	if p.Verdict != sizing.NoRoom {
		o := newOutcome(s.best.design)
		o.setResult(p.Result.Result)
		size.Estimate = o.Estimate
	}
	return size
}
