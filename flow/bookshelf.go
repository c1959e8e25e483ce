package flow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"dualplace/flow/internal/bookshelf"
	"dualplace/flow/internal/earlier"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
)

// findBookshelf lets the parts of a benchmark stand in for the LEFs, and its placements for the DEFs. So the commands
// go on as they do for those files.
func (r *run) findBookshelf() (err error) {
	if len(r.LEF)+len(r.DEF)+len(r.Verilog)+len(r.Liberty)+len(r.SDC) > 0 {
		return errors.New("--bookshelf is the whole design; leave out --lef, --def, --verilog, --lib and --sdc, and name a placement with --pl")
	}
	if bookshelf.Ending(r.Out) == ".def" {
		return fmt.Errorf("--out: found %s, expected a name such as placed.pl: with --bookshelf the result is a .pl", r.Out)
	}
	if r.Bookshelf, err = inputs.ExpandGlob(r.Bookshelf); err != nil {
		return err
	}
	parts, err := bookshelf.Find(context.Background(), r.Bookshelf)
	if err != nil {
		return err
	}
	// There are no layers to derive a halo from.
	r.Halo = cmp.Or(r.Halo, &settings.Sides{})
	r.LEF, r.DEF = []string{parts.Main, parts.Nodes, parts.Nets, parts.Rows, parts.Weights, parts.PL}, r.PL
	if len(r.DEF) == 0 {
		r.DEF = []string{parts.PL}
	}
	return nil
}

// refuseBookshelfSettings refuses the settings that would have no effect on LEF and DEF.
func (r *run) refuseBookshelfSettings() error {
	if len(r.PL) > 0 || r.Outline != nil || r.WhiteSpace != nil {
		return errors.New("--pl, --outline and --white-space go with --bookshelf; name the benchmark's .aux with that")
	}
	return nil
}

// readPlaced reads a placement in the format of the input.
func (r *run) readPlaced(ctx context.Context, path string) (*lefdef.Design, error) {
	if r.circuit != nil {
		return r.circuit.ReadPL(ctx, path)
	}
	return lefdef.ReadDEF(ctx, path)
}

// writePlaced writes a placement in the format of the input. Only a .pl takes the cells of the forecast.
func (r *run) writePlaced(w io.Writer, o *outcome.Outcome, macros []lefdef.Move) error {
	d := o.Design
	if r.circuit != nil {
		return r.circuit.Write(w, d.DEF, macros, d.CellMoves(o.Result.Estimate.Cells))
	}
	return d.DEF.WriteCarrying(w, macros, d.SizeOf)
}

// readEarlier reads the file of --keep, which for a benchmark may be a .pl.
func (r *run) readEarlier(ctx context.Context, path string) ([]earlier.Instance, error) {
	if r.circuit == nil || bookshelf.Ending(path) != ".pl" {
		return earlier.Read(ctx, path)
	}
	def, err := r.circuit.ReadPL(ctx, path)
	if err != nil {
		return nil, err
	}
	return earlier.PlacedIn(def), nil
}
