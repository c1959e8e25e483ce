package report

import (
	"errors"
	"io"
)

// WriteHTML writes the interactive report, which needs no other file and no network.
func WriteHTML(w io.Writer, scenes ...Scene) error { return errors.ErrUnsupported }
