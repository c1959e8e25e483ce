package sdc

import (
	"math"
	"slices"
	"strings"

	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// command describes an SDC command. Each string field is a list of words, separated by spaces.
type command struct {
	names string
	// flags are the options that stand alone, and valueOptions those that take a value.
	flags, valueOptions string
	// operands names the other arguments. One that ends in "?" may be left out.
	operands string
	// A command has either an effect or a result.
	effect func(*call)
	result func(*call) string
}

// call is one use of a command, with its arguments split into options and operands.
type call struct {
	name string
	// options are in the order of the file.
	options  []option
	operands []string
}

type option struct{ name, value string }

// argumentCost is the work of finding out what one argument is.
const argumentCost = 600

// run parses the arguments and runs the command.
func (c command) run(r *reader, name string, args []string) string {
	r.interp.Spend(argumentCost * (1 + len(args)))
	parsed := &call{name: name}
	for i := 0; i < len(args); i++ {
		if !isOption(args[i]) {
			parsed.operands = append(parsed.operands, args[i])
			continue
		}
		o := option{name: c.completeOption(r, name, args[i])}
		if hasWord(c.valueOptions, o.name) {
			i++
			if i == len(args) {
				r.interp.Failf("%s: found the end of the command, expected a value after %s", name, o.name)
			}
			o.value = args[i]
		}
		parsed.options = append(parsed.options, o)
	}
	c.checkOperands(r, parsed)
	r.warnOfIgnoredArguments(parsed)
	if c.result != nil {
		return c.result(parsed)
	}
	c.effect(parsed)
	return ""
}

func isOption(arg string) bool {
	return len(arg) > 1 && arg[0] == '-' && 'a' <= arg[1]|0x20 && arg[1]|0x20 <= 'z'
}

func hasWord(list, word string) bool {
	for candidate := range strings.FieldsSeq(list) {
		if candidate == word {
			return true
		}
	}
	return false
}

// completeOption expands an abbreviated option to the first one that begins with it, as OpenSTA does.
func (c command) completeOption(r *reader, name, given string) string {
	if hasWord(c.valueOptions, given) || hasWord(c.flags, given) {
		return given
	}
	r.interp.Spend(2 * argumentCost)
	all := strings.Fields(c.valueOptions + " " + c.flags)
	i := slices.IndexFunc(all, func(o string) bool { return strings.HasPrefix(o, given) })
	switch {
	case len(all) == 0:
		r.interp.Failf("%s: found %s, but the command has no options", name, lex.Quote(given))
	case i < 0:
		r.interp.Failf("%s: found the unknown option %s, expected one of %s%s", name, lex.Quote(given), strings.Join(all, " "), suggestion(given, all))
	}
	return all[i]
}

func (c command) checkOperands(r *reader, parsed *call) {
	wanted := strings.Fields(c.operands)
	given := len(parsed.operands)
	if given < len(wanted) && !strings.HasSuffix(wanted[given], "?") {
		r.interp.Failf("%s: found the end of the command, expected its %s; a command that goes on needs a backslash at the end of the line",
			parsed.name, wanted[given])
	}
	if given > len(wanted) && hasWord(extraOperandsIgnored, parsed.name) {
		r.warnf("%s ignores %s, as in OpenSTA; put several objects in braces, and a semicolon before a comment",
			parsed.name, lex.Quote(strings.Join(parsed.operands[len(wanted):], " ")))
	} else if given > len(wanted) {
		r.interp.Failf("%s: found %s, expected an option or the end of the command; put several objects in braces, and a semicolon before a comment",
			parsed.name, lex.Quote(parsed.operands[len(wanted)]))
	}
}

// lookup returns the value of an option. If it is repeated, the last one counts.
func (c *call) lookup(name string) (value string, found bool) {
	for _, o := range slices.Backward(c.options) {
		if o.name == name {
			return o.value, true
		}
	}
	return "", false
}

func (c *call) has(name string) bool {
	_, found := c.lookup(name)
	return found
}

func (c *call) value(name string) string {
	value, _ := c.lookup(name)
	return value
}

// appliesTo reports whether the command applies to the case that flag selects. Of two opposite flags, such as -min and
// -max, giving neither selects both.
func (c *call) appliesTo(flag, opposite string) bool { return c.has(flag) || !c.has(opposite) }

// forSetup reports whether the command affects setup timing, that is, is not for -min or -hold alone.
func (c *call) forSetup() bool { return c.appliesTo("-max", "-min") && c.appliesTo("-setup", "-hold") }

// edges returns the edges that -rise and -fall select.
func (c *call) edges() (edges constraint.Edges) {
	if c.appliesTo("-rise", "-fall") {
		edges |= constraint.Rising
	}
	if c.appliesTo("-fall", "-rise") {
		edges |= constraint.Falling
	}
	return edges
}

// edgesOf reads the prefix of an option such as -rise_from.
func edgesOf(option string) constraint.Edges {
	switch {
	case strings.HasPrefix(option, "-rise_"):
		return constraint.Rising
	case strings.HasPrefix(option, "-fall_"):
		return constraint.Falling
	}
	return constraint.BothEdges
}

// fromOrTo finds the option -from or -to, or its -rise_ or -fall_ form. name is "from" or "to".
func (c *call) fromOrTo(name string) (o option, found bool) {
	for _, prefix := range []string{"-", "-rise_", "-fall_"} {
		if value, found := c.lookup(prefix + name); found {
			return option{prefix + name, value}, true
		}
	}
	return option{}, false
}

func listEdges(edges constraint.Edges) []constraint.Edge {
	return slices.DeleteFunc([]constraint.Edge{constraint.Rise, constraint.Fall}, func(e constraint.Edge) bool { return !edges.Has(e) })
}

func setEdges(to *constraint.RiseFall, edges constraint.Edges, value float64) {
	for _, edge := range listEdges(edges) {
		to[edge] = value
	}
}

// requiredOption returns the value of an option, and fails if it is absent.
func (r *reader) requiredOption(c *call, name string) string {
	if !c.has(name) {
		r.interp.Failf("%s: found no %s, which it needs", c.name, name)
	}
	return c.value(name)
}

// maxMagnitude keeps sums and products of values finite, even in single precision.
const maxMagnitude = 1e15

// parseNumber parses a number. what names it in the error message.
func (r *reader) parseNumber(c *call, what, text string) float64 {
	number, ok := r.interp.Number(text)
	if !ok || math.Abs(number) > maxMagnitude {
		r.interp.Failf("%s: found %s, expected a number for the %s", c.name, lex.Quote(text), what)
	}
	return number
}

func (r *reader) parseNonNegative(c *call, what, text string) float64 {
	number := r.parseNumber(c, what, text)
	if number < 0 {
		r.interp.Failf("%s: found %s, expected a %s of 0 or more", c.name, lex.Quote(text), what)
	}
	return number
}

func (r *reader) parseInteger(c *call, what, text string, minimum int) int {
	number := r.parseNumber(c, what, text)
	if number != math.Trunc(number) || number < float64(minimum) || number > math.MaxInt32 {
		r.interp.Failf("%s: found %s, expected a whole number of %d or more for the %s", c.name, lex.Quote(text), minimum, what)
	}
	return int(number)
}

// parseTime parses a time in the file's unit, and returns picoseconds.
func (r *reader) parseTime(c *call, what, text string) float64 {
	return r.parseNumber(c, what, text) * r.units[timeUnit]
}
