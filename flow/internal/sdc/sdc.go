// Package sdc reads timing constraints in the Synopsys Design Constraints format, as OpenSTA understands them.
package sdc

import (
	"context"
	"errors"

	"dualplace/internal/constraint"
)

// Read runs the files in turn, in one interpreter. Errors and warnings begin with their file and line.
func Read(_ context.Context, _ *Netlist, _ ...string) (constraints *constraint.Constraints, warnings []string, err error) {
	return nil, nil, errors.New("SDC files cannot be read yet")
}
