package sdc

import (
	"strings"

	"dualplace/flow/internal/tcl"
	"dualplace/internal/lex"
)

// openSTACommands are those of OpenSTA's shell that constraint files use.
func (r *reader) openSTACommands() []command {
	return []command{
		{names: "read_sdc include", flags: "-echo -verbose", valueOptions: "-mode", operands: "file", effect: func(c *call) {
			if c.has("-mode") {
				r.warnf("the mode %s is timed as one with all other constraints", lex.Quote(c.value("-mode")))
			}
			r.interp.Call([]string{"uplevel", "#0", r.interp.Join([]string{"source", c.operands[0]})})
		}},
		{names: "set_operating_conditions", valueOptions: "-analysis_type -library -min -max -min_library -max_library -object_list",
			operands: "condition?", effect: func(c *call) {
				if analysis, given := c.lookup("-analysis_type"); given && analysis != "on_chip_variation" {
					r.warnf("the analysis type %s is taken for on_chip_variation, in which a clock captures with its -min values", lex.Quote(analysis))
				}
			}},
	}
}

// timerVariables are OpenSTA's variables that change setup timing with ideal clocks, with the values that our timer assumes.
var timerVariables = [][2]string{
	{"sta_clock_through_tristate_enabled", "0"}, {"sta_cond_default_arcs_enabled", "1"}, {"sta_dynamic_loop_breaking", "0"},
	{"sta_gated_clock_checks_enabled", "1"}, {"sta_input_port_default_clock", "0"}, {"sta_internal_bidirect_instance_paths_enabled", "0"},
	{"sta_pocv_mode", "scalar"}, {"sta_preset_clear_arcs_enabled", "0"}, {"sta_recovery_removal_checks_enabled", "1"},
}

// resetVariables gives the variables their values, with a warning for each that the file at path has changed.
func (r *reader) resetVariables(path string) {
	for _, v := range timerVariables {
		name, value := v[0], v[1]
		if set := r.interp.Get(name); set != "" && set != value {
			r.warnings.addf(tcl.Place{File: path}, "%s is set to %s, but the timing estimate takes it for %s", name, lex.Quote(set), value)
		}
		r.interp.Set(name, value)
	}
}

// ignoredOptions are those that OpenSTA accepts with a warning, and ignores.
var ignoredOptions = map[string]string{
	"set_driving_cell": "-multiply_by -dont_scale -no_design_rule", "set_input_transition": "-clock -clock_fall", "set_load": "-subtract_pin_load",
}

// extraOperandsIgnored lists the commands whose extra operands OpenSTA ignores, with a warning.
const extraOperandsIgnored = "set_false_path set_multicycle_path set_max_delay set_clock_groups"

// warnOfIgnoredArguments warns of the arguments that OpenSTA ignores.
func (r *reader) warnOfIgnoredArguments(c *call) {
	for _, o := range c.options {
		if hasWord(ignoredOptions[c.name], o.name) {
			r.warnf("%s ignores %s, as in OpenSTA", c.name, o.name)
		}
	}
	if !strings.HasPrefix(c.name, "get_") {
		return
	}
	if c.has("-of_objects") && len(c.operands) > 0 {
		r.warnf("%s ignores the pattern %s beside -of_objects, as in OpenSTA; use -filter", c.name, lex.Quote(c.operands[0]))
	}
	if c.has("-nocase") && !c.has("-regexp") {
		r.warnf("%s follows -nocase, but OpenSTA would only with -regexp", c.name)
	}
}
