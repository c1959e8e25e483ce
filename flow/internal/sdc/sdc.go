package sdc

import (
	"context"
	"errors"
	"strings"

	"dualplace/flow/internal/tcl"
	"dualplace/internal/constraint"
)

// Read runs the files in turn, in one interpreter. Errors and warnings begin with their file and line.
func Read(ctx context.Context, netlist *Netlist, paths ...string) (constraints *constraint.Constraints, warnings []string, err error) {
	return newReader(ctx, netlist, limitsFor(netlist)).read(paths...)
}

func (r *reader) read(paths ...string) (constraints *constraint.Constraints, warnings []string, err error) {
	err = r.interp.Guard(func() { r.resetVariables("") })
	for _, path := range paths {
		if err == nil {
			err = r.interp.Run(path)
		}
		if err == nil {
			err = r.interp.Guard(func() { r.resetVariables(path) })
		}
	}
	failure, failed := errors.AsType[*tcl.Error](err)
	if r.commandsRun == 0 && len(r.unknowns) > 0 && (err == nil || failed && !failure.Fatal) {
		return nil, nil, r.unknowns.notSDCError()
	}
	if failed {
		failure.Message += r.unknowns.errorSuffix()
	}
	if err == nil {
		err = r.interp.Guard(func() { constraints = r.result() })
	}
	warnings = r.warnings.list()
	if r.design.UnitsWarning != "" && !r.statesUnits {
		warnings = append(warnings, r.design.UnitsWarning)
	}
	return constraints, warnings, err
}

// limitsFor raises the interpreter's limits with the size of the design, to allow some thousands of queries that each
// look at all of it.
func limitsFor(netlist *Netlist) tcl.Limits {
	limits := tcl.DefaultLimits
	const workPerInstance, bytesPerInstance = 1 << 20, 1 << 10
	limits.Work += int64(len(netlist.Instances)) * workPerInstance
	limits.Memory += int64(len(netlist.Instances)) * bytesPerInstance
	return limits
}

// reader runs SDC commands against a design, and gathers the constraints.
type reader struct {
	interp   *tcl.Interp
	design   *design
	state    state
	units    units
	warnings warnings
	// divider is the one that the file writes, and scope is the path of current_instance, with a divider at its end.
	divider, scope string
	// commandsRun counts the SDC commands that have run.
	commandsRun int
	statesUnits bool
	unknowns    unknowns
}

func newReader(ctx context.Context, netlist *Netlist, limits tcl.Limits) *reader {
	in := tcl.New(ctx, limits)
	r := &reader{interp: in, design: newDesign(netlist, in.Spend), state: newState(), units: unitsOf(netlist)}
	r.divider = r.design.divider
	in.Unknown = r.unknown
	in.Caught = func(e *tcl.Error) {
		r.warnings.addf(e.Place, "the script catches an error that Tcl itself may not raise: %s", e.Message)
	}
	for _, commands := range [][]command{
		r.queryCommands(), r.collectionCommands(), r.unitCommands(), r.clockCommands(), r.clockTimingCommands(),
		r.portCommands(), r.exceptionCommands(), r.logicCommands(), r.graphCommands(), r.openSTACommands(),
	} {
		for _, c := range commands {
			for name := range strings.FieldsSeq(c.names) {
				r.define(name, func(args []string) string { return c.run(r, name, args) })
			}
		}
	}
	for name := range strings.FieldsSeq(ignoredCommands) {
		r.define(name, func([]string) string { return "" })
	}
	for name := range strings.FieldsSeq(unmodelledCommands) {
		r.define(name, func([]string) string {
			r.warnNotModelled(name)
			return ""
		})
	}
	return r
}

func (r *reader) define(name string, run tcl.Command) {
	r.interp.Define(name, func(args []string) string {
		r.commandsRun++
		return run(args)
	})
}

func (r *reader) warnf(format string, args ...any) {
	r.interp.Spend(warningCost)
	r.warnings.addf(r.interp.Where(), format, args...)
}

func (r *reader) warnNotModelled(what string) {
	r.warnf("%s is left out of the timing estimate", what)
}

// ignoredCommands have no effect on setup timing with ideal clocks. They are accepted silently.
const ignoredCommands = `
	check_setup check_timing create_voltage_area echo group_path link link_design log_begin log_end suppress_message suppress_msg
	unsuppress_message unsuppress_msg update_timing
	set_app_var set_clock_gating_style set_cost_priority set_critical_range set_dont_retime
	set_dont_touch_network set_dont_use set_fanout_load set_fix_hold set_fix_multiple_port_nets set_ideal_latency
	set_ideal_net set_ideal_network set_ideal_transition set_input_jitter set_level_shifter_strategy
	set_level_shifter_threshold set_max_area set_max_capacitance set_max_dynamic_power set_max_fanout
	set_max_leakage_power set_max_skew set_max_transition set_min_capacitance set_min_porosity
	set_min_pulse_width set_port_fanout_number set_power_activity set_pvt set_size_only
	set_switching_activity set_voltage set_wire_load_min_block_size set_wire_load_mode set_wire_load_model
	set_wire_load_selection_group unset_data_check unset_disable_inferred_clock_gating unset_dont_use`

// unmodelledCommands affect setup timing, but constraint.Constraints cannot express them. They cause a warning.
const unmodelledCommands = `
	set_annotated_check set_annotated_delay set_annotated_transition set_assigned_check set_assigned_delay
	set_assigned_transition set_data_check set_disable_clock_gating_check set_disable_inferred_clock_gating set_logic_dc
	set_max_time_borrow set_path_margin set_resistance`
