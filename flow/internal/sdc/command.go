package sdc

import (
	"math"
	"slices"
	"strings"

	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// command describes an SDC command. Each field of text is a list of words.
type command struct {
	names string
	// flags are the options that stand alone, and valued those that take a value.
	flags, valued string
	// operands names the other arguments. One that ends in "?" may be left out.
	operands string
	// A command has either an effect or a result.
	effect func(*call)
	result func(*call) string
}

// call is a command with its arguments sorted out.
type call struct {
	name string
	// options are in the order of the file.
	options  []option
	operands []string
}

type option struct{ name, value string }

// argumentCost is the work of finding out what one argument is.
const argumentCost = 600

func (c command) call(r *reader, name string, args []string) string {
	r.in.Spend(argumentCost * (1 + len(args)))
	parsed := &call{name: name}
	for i := 0; i < len(args); i++ {
		if !isOption(args[i]) {
			parsed.operands = append(parsed.operands, args[i])
			continue
		}
		o := option{name: c.complete(r, name, args[i])}
		if hasWord(c.valued, o.name) {
			if i++; i == len(args) {
				r.in.Failf("%s: found the end of the command, expected a value after %s", name, o.name)
			}
			o.value = args[i]
		}
		parsed.options = append(parsed.options, o)
	}
	c.checkOperands(r, parsed)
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

// complete takes the first option that begins with what is given, as OpenSTA does.
func (c command) complete(r *reader, name, given string) string {
	if hasWord(c.valued, given) || hasWord(c.flags, given) {
		return given
	}
	r.in.Spend(2 * argumentCost)
	all := strings.Fields(c.valued + " " + c.flags)
	i := slices.IndexFunc(all, func(o string) bool { return strings.HasPrefix(o, given) })
	switch {
	case len(all) == 0:
		r.in.Failf("%s: found %s, but the command has no options", name, lex.Quote(given))
	case i < 0:
		r.in.Failf("%s: found the unknown option %s, expected one of %s%s", name, lex.Quote(given), strings.Join(all, " "), suggestion(given, all))
	}
	return all[i]
}

func (c command) checkOperands(r *reader, parsed *call) {
	wanted, given := strings.Fields(c.operands), len(parsed.operands)
	if given < len(wanted) && !strings.HasSuffix(wanted[given], "?") {
		r.in.Failf("%s: found the end of the command, expected its %s; a command that goes on needs a backslash at the end of the line",
			parsed.name, wanted[given])
	}
	if given > len(wanted) {
		r.in.Failf("%s: found %s, expected an option or the end of the command; put several objects in braces, and a semicolon before a comment",
			parsed.name, lex.Quote(parsed.operands[len(wanted)]))
	}
}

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

// covers is true unless only the other of two opposite flags is given.
func (c *call) covers(flag, opposite string) bool { return c.has(flag) || !c.has(opposite) }

func (c *call) forSetup() bool { return c.covers("-max", "-min") && c.covers("-setup", "-hold") }

func (c *call) edges() (edges constraint.Edges) {
	if c.covers("-rise", "-fall") {
		edges |= constraint.Rising
	}
	if c.covers("-fall", "-rise") {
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

// end finds the option "from" or "to", with or without an edge.
func (c *call) end(name string) (o option, found bool) {
	for _, prefix := range []string{"-", "-rise_", "-fall_"} {
		if value, found := c.lookup(prefix + name); found {
			return option{prefix + name, value}, true
		}
	}
	return option{}, false
}

func each(edges constraint.Edges) []constraint.Edge {
	return slices.DeleteFunc([]constraint.Edge{constraint.Rise, constraint.Fall}, func(e constraint.Edge) bool { return !edges.Has(e) })
}

func assign(to *constraint.RiseFall, edges constraint.Edges, value float64) {
	for _, edge := range each(edges) {
		to[edge] = value
	}
}

func (r *reader) required(c *call, name string) string {
	if !c.has(name) {
		r.in.Failf("%s: found no %s, which it needs", c.name, name)
	}
	return c.value(name)
}

// largestNumber keeps sums and products of values finite, even in single precision.
const largestNumber = 1e15

func (r *reader) number(c *call, what, text string) float64 {
	number, ok := r.in.Number(text)
	if !ok || math.Abs(number) > largestNumber {
		r.in.Failf("%s: found %s, expected a number for the %s", c.name, lex.Quote(text), what)
	}
	return number
}

func (r *reader) amount(c *call, what, text string) float64 {
	number := r.number(c, what, text)
	if number < 0 {
		r.in.Failf("%s: found %s, expected a %s of 0 or more", c.name, lex.Quote(text), what)
	}
	return number
}

func (r *reader) count(c *call, what, text string, least int) int {
	number := r.number(c, what, text)
	if number != math.Trunc(number) || number < float64(least) || number > math.MaxInt32 {
		r.in.Failf("%s: found %s, expected a whole number of %d or more for the %s", c.name, lex.Quote(text), least, what)
	}
	return int(number)
}

func (r *reader) time(c *call, what, text string) float64 {
	return r.number(c, what, text) * r.units[timeUnit]
}
