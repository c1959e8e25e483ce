package flow

import (
	"context"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/outcome"
	"dualplace/lefdef"
)

// reader reads placed DEFs of one design. It reads the LEFs and the floorplan only once.
type reader struct {
	*run
	library *inputs.Library
	// floorplan is nil unless the settings name one.
	floorplan *design.Design
}

// readAndCheck reads the DEF at path and checks that its placement is legal.
func (r *reader) readAndCheck(ctx context.Context, path string) (*outcome.Outcome, error) {
	d, def, err := r.read(ctx, path)
	if err != nil {
		return nil, err
	}
	o := outcome.New(d)
	o.HasNoNets = d.NetCount == 0
	// If d was built from the floorplan DEF, the path and the counts must still be those of the placed DEF.
	if def != d.DEF {
		o.DEF = path
		o.Components = len(def.Components)
		o.Nets = len(def.Nets)
		o.IOPins = len(def.Pins)
	}
	warnings, err := o.Judge(def)
	o.Warnings = append(o.Warnings, slices.Concat(r.library.Remarks(), d.Warnings, warnings)...)
	return o, err
}

// read returns the DEF at path, and the design whose rules it must meet: the design is built from the floorplan DEF if
// the settings name one, or else from the DEF at path.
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
	def, err = r.library.ReadDEF(ctx, path)
	if err != nil || r.floorplan != nil {
		return r.floorplan, def, err
	}
	d, err = design.BuildTimed(ctx, r.library, def, r.Settings, design.ToJudge)
	return d, def, err
}
