package inputs

import (
	"cmp"
	"context"

	"dualplace/flow/internal/bookshelf"
	"dualplace/flow/internal/hierarchy"
	"dualplace/flow/internal/liberty"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/verilog"
	"dualplace/internal/parallel"
	"dualplace/lefdef"
)

// Library is the input that all DEFs of one design share.
type Library struct {
	*lefdef.Library
	// Undefined names the modules that the Verilog uses and nothing defines. Their instances are left out.
	Undefined []string
	// PinTemplate is a DEF that gives the positions of the IO pins. It is nil if the settings name none.
	PinTemplate *lefdef.Design
	// netlist is the flattened Verilog in the form of a DEF. It is nil without Verilog.
	netlist *lefdef.Design
	// Hierarchy is the tree of module instances. It is nil unless the design is to be timed and its Verilog has modules
	// below the top.
	Hierarchy *hierarchy.Tree
	// Liberty is nil unless the design is to be timed.
	Liberty *liberty.Library
	// Bookshelf is nil unless the design is such a benchmark. A .pl then stands wherever a DEF would.
	Bookshelf *bookshelf.Circuit
}

// Load reads the library and one DEF. The library is read in parallel with the netlist, which is in the Verilog or else
// in the DEF. With Verilog, the DEF's path may be empty.
func Load(ctx context.Context, s *settings.Settings, path string) (*Library, *lefdef.Design, error) {
	if s.Bookshelf != "" {
		return loadBookshelf(ctx, s, path)
	}
	var def *lefdef.Design
	var modules *verilog.Modules
	var library *Library
	var err, netlistErr error
	parallel.While(ctx, 2, func(task int) bool {
		switch {
		case task == 0:
			library, err = ReadLibrary(ctx, s)
			return err == nil
		case len(s.Verilog) > 0:
			modules, netlistErr = verilog.Parse(ctx, s.Verilog...)
		default:
			def, netlistErr = lefdef.ReadDEF(ctx, path)
		}
		return true
	})
	err = cmp.Or(err, netlistErr)
	if err != nil || modules == nil {
		return library, def, err
	}
	modules.KeepHierarchy = library.Liberty != nil
	if library.netlist, err = modules.Link(ctx, s.Top, library.Library); err != nil {
		return nil, nil, err
	}
	library.Undefined, library.Hierarchy = modules.Undefined, modules.Hierarchy
	library.Warnings = append(library.Warnings, library.netlist.Warnings...)
	def, err = library.ReadDEF(ctx, path)
	return library, def, err
}

// ReadLibrary reads the LEFs, the Liberty files and the pin template, but no Verilog.
func ReadLibrary(ctx context.Context, s *settings.Settings) (*Library, error) {
	paths, err := ExpandGlobs(s.LEF)
	if err != nil {
		return nil, err
	}
	library := &Library{}
	if library.Library, err = lefdef.ReadLEF(ctx, paths...); err != nil {
		return nil, err
	}
	if library.Liberty, err = openLiberty(ctx, s); err != nil {
		return nil, err
	}
	if s.PinTemplate != "" {
		library.PinTemplate, err = lefdef.ReadDEF(ctx, s.PinTemplate)
	}
	return library, err
}

// Remarks are the warnings about the LEFs and the Verilog.
func (l *Library) Remarks() []string {
	var remarks []string
	for _, warning := range l.Warnings {
		remarks = append(remarks, warning.Error())
	}
	return remarks
}

// openLiberty returns nil unless the settings name both Liberty and SDC files, since timing needs both.
func openLiberty(ctx context.Context, s *settings.Settings) (*liberty.Library, error) {
	if len(s.Liberty) == 0 || len(s.SDC) == 0 {
		return nil, nil //nolint:nilnil // Timing is optional.
	}
	return liberty.Open(ctx, s.Liberty...)
}
