package sdc

import (
	"strings"

	"dualplace/flow/internal/tcl"
	"dualplace/internal/lex"
)

var directionNames = []string{"input", "output", "bidirect", "internal", "power"}

func (r *reader) propertyOrWarn(o object, name string, quiet bool) string {
	value, known := r.property(o, name)
	if !known && !quiet {
		r.warnUnknownProperty(o, name)
	}
	return value
}

func (r *reader) warnUnknownProperty(o object, name string) {
	r.warnf("the property %s of a %s is not known here, and matches nothing", lex.Quote(name), classNames[o.class])
}

// property returns a property of an object, by OpenSTA's name or by Synopsys's. Properties that need a timing analysis
// are not known.
func (r *reader) property(o object, name string) (value string, known bool) {
	r.interp.Spend(2 * objectCost)
	d := r.design
	switch {
	case name == "object_class":
		return classNames[o.class], true
	case name == "is_hierarchical":
		return tcl.Boolean(d.isHierarchical(o)), true
	case (name == "name" || name == "base_name") && (o.class == cellClass || o.class == netClass && d.isLevelNet(o.index)) && d.levels != nil:
		_, path := d.levelOf(o)
		return r.fullName(o)[len(path):], true
	case name == "is_combinational" && d.isHierarchical(o):
		return tcl.Boolean(false), true
	case name == "full_name", (name == "name" || name == "base_name") && o.class != pinClass && o.class != libPinClass:
		return r.fullName(o), true
	}
	switch o.class {
	case clockClass:
		return r.clockProperty(o.index, name)
	case cellClass:
		return masterProperty(d.masterOf(o.index), name)
	case libCellClass:
		return masterProperty(d.master(o.index), name)
	case libPinClass:
		return pinProperty(d.master(o.index).Pins[o.pin], name)
	case edgeClass, libEdgeClass:
		return r.edgeProperty(o, name)
	case portClass, pinClass:
		return r.connectedProperty(o, name)
	}
	return "", false
}

func (r *reader) clockProperty(index int32, name string) (value string, known bool) {
	c := r.state.clocks[index]
	r.derive(index)
	switch name {
	case "period":
		return tcl.Real(c.Period / r.units[timeUnit]), true
	case "waveform":
		return tcl.Real(c.Waveform[0]/r.units[timeUnit]) + " " + tcl.Real(c.Waveform[1]/r.units[timeUnit]), true
	case "sources":
		return r.collection(objectsOf(c.Sources)), true
	case "is_generated":
		return tcl.Boolean(c.generator != nil), true
	case "is_virtual":
		return tcl.Boolean(len(c.Sources) == 0), true
	case "is_propagated", "propagated_clock":
		return tcl.Boolean(c.Propagated), true
	}
	return "", false
}

func masterProperty(m *Master, name string) (value string, known bool) {
	switch name {
	case "ref_name", "cell", "lib_cell", "liberty_cell":
		return m.Name, true
	case "is_sequential":
		return tcl.Boolean(m.Kind != Combinational), true
	case "is_combinational":
		return tcl.Boolean(m.Kind == Combinational), true
	case "is_macro", "is_memory", "is_memory_cell", "is_macro_cell", "is_hard_macro":
		return tcl.Boolean(m.Kind == Macro), true
	case "is_clock_gate", "is_integrated_clock_gating_cell":
		return tcl.Boolean(m.Kind == ClockGate), true
	}
	return "", false
}

func pinProperty(p MasterPin, name string) (value string, known bool) {
	switch name {
	case "name", "base_name", "lib_pin_name":
		return unescape(p.Name), true
	case "direction", "pin_direction", "port_direction":
		return directionNames[p.Direction], true
	case "is_register_clock", "is_clock_pin", "is_clock":
		return tcl.Boolean(p.Role == ClockPin), true
	case "is_data_pin":
		return tcl.Boolean(p.Role == DataPin), true
	case "is_async_pin":
		return tcl.Boolean(p.Role == AsyncPin), true
	}
	return "", false
}

func (r *reader) connectedProperty(o object, name string) (value string, known bool) {
	switch name {
	case "is_port":
		return tcl.Boolean(o.class == portClass), true
	case "is_clock", "is_on_clock_network", "is_clock_network":
		return tcl.Boolean(len(r.clocksAt(o.asPin(), none)) > 0), true
	case "clocks":
		return r.collection(r.clocksAt(o.asPin(), none)), true
	}
	return pinProperty(r.design.describe(o.asPin()), name)
}

// normaliseValue converts a value in a filter to the form that property returns, such as "in" to "input".
func normaliseValue(property, value string) string {
	switch lower := strings.ToLower(value); {
	case strings.HasSuffix(property, "direction") && lower == "inout":
		return "bidirect"
	case strings.HasSuffix(property, "direction") && (lower == "in" || lower == "out"):
		return lower + "put"
	case strings.HasPrefix(property, "is_") && (lower == "true" || lower == "false"):
		return tcl.Boolean(lower == "true")
	}
	return value
}
