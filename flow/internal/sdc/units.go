package sdc

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"dualplace/flow/internal/tcl"
	"dualplace/internal/lex"
)

// units has the size of the file's unit of each quantity: in picoseconds, femtofarads and kilohms.
type units [3]float64

const (
	timeUnit = iota
	capacitanceUnit
	resistanceUnit
)

// quantities describes the entries of units. own is the name of the unit in which constraints are stored, and base its
// size in SI units.
var quantities = [len(units{})]struct {
	name, symbol, own string
	base              float64
}{{"time", "s", "ps", 1e-12}, {"capacitance", "f", "fF", 1e-15}, {"resistance", "ohm", "kOhm", 1e3}}

var prefixes = map[string]float64{"M": 1e6, "k": 1e3, "K": 1e3, "": 1, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}

func unitsOf(n *Netlist) units {
	return units{cmp.Or(n.TimeUnit, 1000), cmp.Or(n.CapacitanceUnit, 1000), cmp.Or(n.ResistanceUnit, 1)}
}

func (r *reader) unitCommands() []command {
	const options = "-time -capacitance -resistance -voltage -current -power -distance -digits"
	commands := []command{
		{names: "set_units", valueOptions: options, effect: r.setUnits},
		{names: "set_cmd_units", valueOptions: options, effect: func(c *call) { r.units = r.parseUnits(c) }},
	}
	for i, q := range quantities {
		commands = append(commands,
			command{names: q.name + "_ui_sta", operands: "value", result: func(c *call) string {
				return tcl.Real(r.parseNumber(c, q.name, c.operands[0]) * r.units[i] * q.base)
			}},
			command{names: q.name + "_sta_ui", operands: "value", result: func(c *call) string {
				return tcl.Real(r.parseNumber(c, q.name, c.operands[0]) / q.base / r.units[i])
			}})
	}
	return commands
}

// setUnits applies the units of set_units. OpenSTA only checks that command and keeps the library's units, so there is
// a warning where the two differ.
func (r *reader) setUnits(c *call) {
	stated := r.parseUnits(c)
	for i, q := range quantities {
		if math.Abs(stated[i]/r.units[i]-1) > 1e-6 {
			r.warnf("set_units makes the unit of %s %s, but OpenSTA would keep %g %s; write set_cmd_units for both to agree",
				q.name, c.value("-"+q.name), r.units[i], q.own)
		}
	}
	r.units = stated
}

func (r *reader) parseUnits(c *call) units {
	r.statesUnits = true
	stated := r.units
	for i, q := range quantities {
		text, found := c.lookup("-" + q.name)
		if !found {
			continue
		}
		unit := strings.TrimLeft(text, "0123456789. ")
		factor, err := strconv.ParseFloat(cmp.Or(strings.TrimSpace(text[:len(text)-len(unit)]), "1"), 64)
		cut := max(len(unit)-len(q.symbol), 0)
		size := factor * prefixes[unit[:cut]] / q.base
		if err != nil || !strings.EqualFold(unit[cut:], q.symbol) || size == 0 || size > maxMagnitude {
			r.interp.Failf("%s: found %s, expected a unit of %s such as %s", c.name, lex.Quote(text), q.name, q.own)
		}
		// Powers of ten do not divide exactly.
		stated[i], _ = strconv.ParseFloat(strconv.FormatFloat(size, 'g', 12, 64), 64)
	}
	return stated
}
