package inputs

import (
	"context"

	"dualplace/flow/internal/bookshelf"
	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
)

// loadBookshelf is Load for a benchmark, of which the path names a .pl.
func loadBookshelf(ctx context.Context, s *settings.Settings, path string) (*Library, *lefdef.Design, error) {
	parts, err := bookshelf.Find(ctx, s.Bookshelf)
	if err != nil {
		return nil, nil, err
	}
	outline := bookshelf.Outline{WhiteSpace: s.WhiteSpace}
	if size := s.Outline; size != nil {
		outline.Size = lefdef.Vector{X: lefdef.Microns(size.X), Y: lefdef.Microns(size.Y)}
	}
	circuit, err := bookshelf.Read(ctx, parts, outline)
	if err != nil {
		return nil, nil, err
	}
	library := &Library{Library: circuit.Library, Bookshelf: circuit}
	if s.PinTemplate != "" {
		if library.PinTemplate, err = lefdef.ReadDEF(ctx, s.PinTemplate); err != nil {
			return nil, nil, err
		}
	}
	def, err := circuit.ReadPL(ctx, path)
	return library, def, err
}
