package lefdef

import (
	"context"
	"errors"
	"io"
)

// ReadLEF reads LEF files, given in any order, into one library. A fault in a file is returned as a Diagnostic.
func ReadLEF(ctx context.Context, paths ...string) (*Library, error) {
	return nil, errors.ErrUnsupported
}

// ReadDEF reads a DEF file, on up to GOMAXPROCS goroutines. It needs no LEF. A fault in the file is returned as a Diagnostic.
func ReadDEF(ctx context.Context, path string) (*Design, error) { return nil, errors.ErrUnsupported }

// Write copies the text that d was read from to w, not gzipped, with each moved component FIXED at its new place.
// It does not change d, and does not need the file any more, so w may replace it.
func (d *Design) Write(w io.Writer, moves []Move) error { return errors.ErrUnsupported }
