package design

import (
	"context"
	"sync"

	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
)

// Library is the input that all DEFs of one design share.
type Library struct {
	*lefdef.Library
	// pinTemplate is nil if the settings name none.
	pinTemplate *lefdef.Design
}

// Read reads the LEFs and one DEF, side by side, and builds the design.
func Read(ctx context.Context, s *settings.Settings, path string, purpose Purpose) (*Design, *Library, error) {
	var def *lefdef.Design
	var defErr error
	var reading sync.WaitGroup
	reading.Go(func() { def, defErr = lefdef.ReadDEF(ctx, path) })
	library, err := readLibrary(ctx, s)
	reading.Wait()
	if err == nil {
		err = defErr
	}
	if err != nil {
		return nil, nil, err
	}
	d, err := Build(library, def, s, purpose)
	return d, library, err
}

func readLibrary(ctx context.Context, s *settings.Settings) (*Library, error) {
	paths, err := ExpandGlobs(s.LEF)
	if err != nil {
		return nil, err
	}
	library := &Library{}
	if library.Library, err = lefdef.ReadLEF(ctx, paths...); err != nil {
		return nil, err
	}
	if s.PinTemplate != "" {
		library.pinTemplate, err = lefdef.ReadDEF(ctx, s.PinTemplate)
	}
	return library, err
}

// Remarks are the warnings about the LEFs.
func (l *Library) Remarks() []string {
	var remarks []string
	for _, warning := range l.Warnings {
		remarks = append(remarks, warning.Error())
	}
	return remarks
}
