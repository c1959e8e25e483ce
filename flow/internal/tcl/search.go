package tcl

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"dualplace/internal/wildcard"
)

func searchCommands() commandTable {
	return commandTable{
		"lsearch": define("?-option ...? list pattern", (*Interp).searchList),
		"lsort":   define("?-option ...? list", (*Interp).sortList),
	}
}

func runeSize(text string) int {
	_, size := utf8.DecodeRuneInString(text)
	return size
}

// match is `string match`.
func (in *Interp) match(pattern, text string, nocase bool) bool {
	in.Spend(2*headerSize + len(pattern))
	if nocase {
		in.Spend(caseCost * (len(pattern) + len(text)))
		pattern = strings.ToLower(pattern)
		text = strings.ToLower(text)
	}
	return wildcard.MatchTcl(pattern, text, in.Spend)
}

// matcher compares in the mode that the options choose, or else in the given one.
func (in *Interp) matcher(options switches, mode, pattern string) func(string) bool {
	for _, chosen := range []string{"-exact", "-glob", "-regexp", "-sorted"} {
		if options.has(chosen) {
			mode = chosen
		}
	}
	nocase := options.has("-nocase")
	switch mode {
	case "-glob":
		return func(text string) bool { return in.match(pattern, text, nocase) }
	case "-regexp":
		return in.Regexp(withFlags(pattern, options)).Matches
	}
	order := in.ordering(options)
	return func(text string) bool { return order(text, pattern) == 0 }
}

func (in *Interp) searchList(args []string) string {
	options, args := in.parseSwitches(args, 2, "-all -ascii -exact -glob -inline -integer -nocase -not -real -regexp -sorted", "-index -start")
	if len(args) != 2 {
		in.Failf(`wrong # args: should be "lsearch ?-option ...? list pattern"`)
	}
	items := in.List(args[0])
	matches := in.matcher(options, "-glob", args[1])
	var found []string
	for i := max(in.index(cmp.Or(options["-start"], "0"), len(items)), 0); i < len(items); i++ {
		in.Spend(headerSize)
		if matches(in.keyOf(items[i], options)) == options.has("-not") {
			continue
		}
		result := items[i]
		if !options.has("-inline") {
			result = strconv.Itoa(i)
		}
		if !options.has("-all") {
			return result
		}
		found = append(found, result)
	}
	if !options.has("-all") && !options.has("-inline") {
		return "-1"
	}
	return in.Join(found)
}

func (in *Interp) keyOf(item string, options switches) string {
	if index, nested := options["-index"]; nested {
		return in.itemAt(item, []string{index})
	}
	return item
}

func (in *Interp) ordering(options switches) func(a, b string) int {
	switch {
	case options.has("-command"):
		prefix := in.List(options["-command"])
		return func(a, b string) int {
			return in.integer(in.Call(slices.Concat(prefix, []string{a, b})))
		}
	case options.has("-integer"), options.has("-real"):
		return func(a, b string) int { return compare(in.numeric(in.parse(a)), in.numeric(in.parse(b))) }
	case options.has("-dictionary"):
		return in.withCaseCost(dictionaryOrder)
	case options.has("-nocase"):
		return in.withCaseCost(func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	}
	return strings.Compare
}

// caseCost is the work of changing the case of a byte.
const caseCost = 16

// withCaseCost counts the work of an order that changes the case of both sides.
func (in *Interp) withCaseCost(order func(a, b string) int) func(a, b string) int {
	return func(a, b string) int {
		in.Spend(commandCost/2 + caseCost*(len(a)+len(b)))
		return order(a, b)
	}
}

// dictionaryOrder compares runs of digits as numbers, and looks at case only to break a tie.
func dictionaryOrder(a, b string) int {
	const digits = "0123456789"
	x := strings.ToLower(a)
	y := strings.ToLower(b)
	for x != "" && y != "" {
		restX := strings.TrimLeft(x, digits)
		restY := strings.TrimLeft(y, digits)
		order := cmp.Compare(x[0], y[0])
		if len(restX) < len(x) && len(restY) < len(y) {
			m := strings.TrimLeft(x[:len(x)-len(restX)], "0")
			n := strings.TrimLeft(y[:len(y)-len(restY)], "0")
			order = cmp.Or(cmp.Compare(len(m), len(n)), strings.Compare(m, n))
		} else {
			restX, restY = x[1:], y[1:]
		}
		if order != 0 {
			return order
		}
		x, y = restX, restY
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

func (in *Interp) sortList(args []string) string {
	options, args := in.parseSwitches(args, 1, "-ascii -decreasing -dictionary -increasing -integer -nocase -real -unique", "-command -index")
	if len(args) != 1 {
		in.Failf(`wrong # args: should be "lsort ?-option ...? list"`)
	}
	ordering := in.ordering(options)
	direction := 1
	if options.has("-decreasing") {
		direction = -1
	}
	order := func(a, b string) int {
		in.Spend(commandCost/8 + len(a) + len(b))
		return direction * ordering(in.keyOf(a, options), in.keyOf(b, options))
	}
	items := slices.Clone(in.List(args[0]))
	slices.SortStableFunc(items, order)
	if options.has("-unique") {
		// Of equals, the last stays.
		slices.Reverse(items)
		items = slices.CompactFunc(items, func(a, b string) bool { return order(a, b) == 0 })
		slices.Reverse(items)
	}
	return in.Join(items)
}
