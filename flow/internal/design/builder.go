package design

import (
	"context"
	"fmt"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/timed"
	"dualplace/internal/circuit"
	"dualplace/internal/usual"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// builder holds what the steps of Build share.
type builder struct {
	*Design
	library  *inputs.Library
	settings *settings.Settings
	purpose  Purpose
	// units is the number of database units per micron.
	units int64
	// masters has one entry for each of DEF.MasterNames, and roles for each of DEF.Components.
	masters []*Master
	roles   []role
	// rows has the outlines of the standard-cell rows.
	rows []geom.Rect
	// rowHeight is the height of the tallest row, or 0 if it is unknown.
	rowHeight int64
	// cellHeight is rowHeight if that is known, and else a guess from the LEFs, or 0.
	cellHeight int64
	// layerOf gives the index in Problem.Layers of each routing layer.
	layerOf map[string]int
	// signalNets has the index in DEF.Nets of each of Problem.Nets.
	signalNets []int32
	// overlappable has the components that the setting "may_overlap" names.
	overlappable map[*lefdef.Component]bool
}

// Build makes the Problem, without Timing. The design keeps def and changes it, so the caller must not use def again.
func Build(library *inputs.Library, def *lefdef.Design, s *settings.Settings, purpose Purpose) (*Design, error) {
	b, err := assemble(library, def, s, purpose)
	if err != nil {
		return nil, err
	}
	def.Nets = nil
	return b.Design, nil
}

// assemble runs the steps that Build and BuildTimed share. Each step may use the results of those before it.
func assemble(library *inputs.Library, def *lefdef.Design, s *settings.Settings, purpose Purpose) (*builder, error) {
	b := &builder{Design: &Design{DEF: def, NetCount: len(def.Nets)}, library: library, settings: s, purpose: purpose}
	b.PlacedIsFinal = library.Bookshelf != nil
	for _, remark := range def.Warnings {
		b.warn("%v", remark)
	}
	steps := []func() error{b.classify, b.applyMacroRules, b.addRegions, b.joinNets, b.addNets}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	b.addBlockages()
	b.addCoreObstacles()
	if err := b.setPinEdges(); err != nil {
		return nil, err
	}
	if err := b.addStraps(); err != nil {
		return nil, err
	}
	if err := b.addMetal(); err != nil {
		return nil, err
	}
	b.Problem.Density = s.Density
	b.Problem.Rows = &placer.Rows{Height: b.commonRowHeight(), Margin: b.length(s.RowMargin.Y), Keep: usual.KeptRows}
	if s.MinChannel > 0 {
		b.Problem.Channels = placer.Channels{
			RowMargin: b.point(s.RowMargin), MaxEmpty: b.length(s.MaxEmptyChannel), MinWidth: b.length(s.MinChannel),
		}
	}
	if err := b.addRelations(); err != nil {
		return nil, err
	}
	b.addWarnings()
	return b, nil
}

// classify finds the core, and sorts the components into macros, cells and the pad ring.
func (b *builder) classify() error {
	b.setUnits()
	b.addLayers()
	b.findRows()
	b.setCellHeight()
	for _, step := range []func() error{b.resolveMasters, b.setCore, b.allowOverlaps, b.addComponents, b.addOutlines, b.unfix, b.addRing} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) warn(format string, args ...any) {
	b.Warnings = append(b.Warnings, fmt.Sprintf(format, args...))
}

// addObstacle adds the part of an obstacle that is inside the core, if there is one.
func (b *builder) addObstacle(o placer.Obstacle, origin Obstacle) {
	if o.Box = o.Box.Intersect(b.Problem.Core); !o.Box.Empty() {
		b.Problem.Obstacles = append(b.Problem.Obstacles, o)
		b.Obstacles = append(b.Obstacles, origin)
	}
}

// BuildTimed does what Build does, and also gives the Problem its Timing if the settings have Liberty and SDC files.
func BuildTimed(ctx context.Context, library *inputs.Library, def *lefdef.Design, s *settings.Settings, purpose Purpose) (*Design, error) {
	b, err := assemble(library, def, s, purpose)
	if err != nil {
		return nil, err
	}
	err = b.addTiming(ctx)
	def.Nets = nil
	return b.Design, err
}

// Read reads the LEFs, any Verilog and one DEF, and builds the design.
func Read(ctx context.Context, s *settings.Settings, path string, purpose Purpose) (*Design, *inputs.Library, error) {
	library, def, err := inputs.Load(ctx, s, path)
	if err != nil {
		return nil, nil, err
	}
	d, err := BuildTimed(ctx, library, def, s, purpose)
	return d, library, err
}

// addTiming gives the Problem its timing netlist, if the settings have Liberty files and SDC files with a clock.
func (b *builder) addTiming(ctx context.Context) error {
	in := timed.Input{DEF: b.DEF, Library: b.library, Settings: b.settings, SignalNets: b.signalNets}
	for _, m := range b.masters {
		in.Masters = append(in.Masters, timed.Master{Name: m.Name, LEF: m.lef, IsMacro: m.isBlock()})
	}
	result, err := timed.Build(ctx, in)
	b.Warnings = append(b.Warnings, result.Warnings...)
	b.WireSource = result.WireSource
	if result.Circuit != nil {
		b.Problem.Timing = circuit.Seal(result.Circuit)
	}
	return err
}
