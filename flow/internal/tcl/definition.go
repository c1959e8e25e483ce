package tcl

import (
	"maps"
	"math"
	"slices"
	"strings"

	"dualplace/internal/lex"
)

// definition is a command, or a subcommand.
type definition struct {
	usage            string
	minArgs, maxArgs int
	run              func(in *Interp, args []string) string
	// byteCost is the work counted for each byte of the arguments. It is 0 for a command that counts its own work.
	byteCost  int
	procedure *procedure
}

type commandTable map[string]*definition

const unlimited = math.MaxInt

// define takes the number of arguments from a usage as in Tcl's manual, where "?a b?" is optional and "..." repeats.
func define(usage string, run func(in *Interp, args []string) string) *definition {
	d := &definition{usage: usage, run: run, byteCost: 2, maxArgs: len(strings.Fields(usage))}
	for i, piece := range strings.Split(usage, "?") {
		if i%2 == 0 {
			d.minArgs += len(strings.Fields(piece))
		}
	}
	if strings.Contains(usage, "...") {
		d.maxArgs = unlimited
	}
	return d
}

// countsOwnWork marks a command that calls Spend for all that it does.
func (d *definition) countsOwnWork() *definition { return d.withByteCost(0) }

func (d *definition) withByteCost(byteCost int) *definition {
	d.byteCost = byteCost
	return d
}

func (d *definition) call(in *Interp, name string, args []string) string {
	if len(args) < d.minArgs || len(args) > d.maxArgs {
		in.Failf("wrong # args: should be %s", lex.Quote(strings.TrimSpace(name+" "+d.usage)))
	}
	for _, arg := range args {
		// An argument counts as its bytes plus headerSize, the memory of an empty string.
		in.Spend(d.byteCost * (headerSize + len(arg)))
	}
	return d.run(in, args)
}

// ensemble is a command whose first argument picks a subcommand.
func ensemble(name string, subcommands commandTable) *definition {
	names := slices.Sorted(maps.Keys(subcommands))
	return define("subcommand ?arg ...?", func(in *Interp, args []string) string {
		chosen := in.completeWord(args[0], name+" subcommand", names...)
		return subcommands[chosen].call(in, name+" "+chosen, args[1:])
	}).countsOwnWork()
}

// completeWord returns the choice that word equals, or the only one that begins with it. Otherwise it fails with
// refusef, the error for a feature that this interpreter does not support.
func (in *Interp) completeWord(word, what string, choices ...string) string {
	in.Spend(commandCost/2 + headerSize*len(choices))
	found, count := "", 0
	for _, choice := range choices {
		if choice == word {
			return word
		}
		if word != "" && strings.HasPrefix(choice, word) {
			found = choice
			count++
		}
	}
	if count != 1 {
		in.refusef("unknown or unsupported %s %s: must be one of %s", what, lex.Quote(word), strings.Join(choices, ", "))
	}
	return found
}

// switches holds the options of a command. Those that take no value have "".
type switches map[string]string

func (s switches) has(name string) bool {
	_, found := s[name]
	return found
}

// exclusiveSwitches are the sets of options of which the last one given holds.
var exclusiveSwitches = [][]string{
	{"-exact", "-glob", "-regexp", "-sorted"}, {"-ascii", "-dictionary", "-integer", "-real"}, {"-increasing", "-decreasing"},
}

// parseSwitches reads the leading options, and leaves at least keep arguments. flags lists the options without a value,
// and valued those with one.
func (in *Interp) parseSwitches(args []string, keep int, flags, valued string) (switches, []string) {
	var found switches
	for len(args) > keep && strings.HasPrefix(args[0], "-") {
		if args[0] == "--" {
			return found, args[1:]
		}
		if found == nil {
			found = switches{}
		}
		in.Spend(2 * commandCost)
		name := in.completeWord(args[0], "option", strings.Fields(flags+" "+valued)...)
		for _, rivals := range exclusiveSwitches {
			if slices.Contains(rivals, name) {
				maps.DeleteFunc(found, func(other, _ string) bool { return slices.Contains(rivals, other) })
			}
		}
		found[name], args = "", args[1:]
		if slices.Contains(strings.Fields(valued), name) {
			if len(args) == keep {
				in.Failf("missing value for option %s", name)
			}
			found[name], args = args[0], args[1:]
		}
	}
	return found, args
}

// argOr returns args[i], or otherwise if there are too few arguments.
func argOr(args []string, i int, otherwise string) string {
	if i < len(args) {
		return args[i]
	}
	return otherwise
}

// constant makes a command that ignores its arguments and always has this result.
func constant(result string) *definition {
	return define("?arg ...?", func(*Interp, []string) string { return result }).countsOwnWork()
}
