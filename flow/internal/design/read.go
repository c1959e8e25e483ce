package design

import (
	"context"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/timed"
	"dualplace/internal/circuit"
	"dualplace/lefdef"
)

// Read reads the LEFs, any Verilog and one DEF, and builds the design.
func Read(ctx context.Context, s *settings.Settings, path string, purpose Purpose) (*Design, *inputs.Library, error) {
	library, def, err := inputs.Load(ctx, s, path)
	if err != nil {
		return nil, nil, err
	}
	d, err := BuildTimed(ctx, library, def, s, purpose)
	return d, library, err
}

// BuildTimed is Build, and gives the Problem its Timing if the settings have Liberty and SDC files.
func BuildTimed(ctx context.Context, library *inputs.Library, def *lefdef.Design, s *settings.Settings, purpose Purpose) (*Design, error) {
	b, err := assemble(library, def, s, purpose)
	if err != nil {
		return nil, err
	}
	err = b.addTiming(ctx)
	def.Nets = nil
	return b.Design, err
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

// Keep gives each movable macro its earlier placement. A macro that had none becomes unplaced.
func (d *Design) Keep(earlier *inputs.Earlier) {
	for i := range d.Problem.Macros {
		if m := &d.Problem.Macros[i]; !m.Fixed {
			m.At, m.Placed = earlier.PlacementOf(m.Name, d.Problem.UnitsPerMicron)
		}
	}
}
