package report

import (
	"errors"
	"io"
)

// WritePNG draws the scenes as a PNG image.
func WritePNG(w io.Writer, scenes ...Scene) error { return errors.ErrUnsupported }

// WriteSVG draws the same picture as WritePNG, as SVG.
func WriteSVG(w io.Writer, scenes ...Scene) error { return errors.ErrUnsupported }

// WriteHTML writes the interactive report, which needs no other file and no network.
func WriteHTML(w io.Writer, scenes ...Scene) error { return errors.ErrUnsupported }
