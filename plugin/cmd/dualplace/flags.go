package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// commandSet says which commands take a flag.
type commandSet int

const (
	forPlace commandSet = 1 << iota
	forCheck
	forEval
	forSize
	// forPlacing are the commands that place macros, and forGivenDie those that take the floorplan as it is.
	forPlacing  = forPlace | forSize
	forGivenDie = forPlace | forCheck | forEval
	forAll      = forGivenDie | forSize
)

// arity says how many values a flag takes.
type arity int

const (
	one arity = iota
	none
	many
)

// flag is a setting on the command line. Package flow reads the values, so all of them are text here.
type flag struct {
	name     string
	commands commandSet
	arity    arity
	// usage names the value in backquotes.
	usage string
	// choices are offered by shell completion.
	choices []string
}

// subjects has all flags, in the groups and the order of --help.
var subjects = []struct {
	title string
	flags []flag
}{
	{"Input", []flag{
		{"lef", forAll, many, "a LEF `FILE` or a glob; repeat for more", nil},
		{"def", forPlace, many, "the floorplan DEF `FILE`", nil},
		{"def", forSize, many, "a DEF `FILE` whose rows, tracks and pins are continued; not needed with --verilog", nil},
		{"def", forCheck, many, "the placed DEF `FILE`", nil},
		{"def", forEval, many, "a placed DEF `FILE` or a glob; repeat for more", nil},
		{"verilog", forAll, many, "take the netlist from this Verilog `FILE` or glob, not from the DEF; repeat for more", nil},
		{"top", forAll, one, "the Verilog's top `MODULE` (default: the one that no other uses)", nil},
		{"floorplan", forCheck | forEval, one, "the DEF `FILE` before placement, whose fixed macros are excused", nil},
		{"config", forAll, one, "a settings `FILE` in YAML, TOML or JSON", nil},
	}},
	{"Output", []flag{
		{"out", forPlacing, one, "write the placed DEF to `FILE`; it may end in .gz, or be the input", nil},
		{"report", forAll, one, "write an interactive HTML report to `FILE`", nil},
		{"image", forAll, one, "draw the result in `FILE`, .png or .svg", nil},
		{"json", forAll, one, "write the result as JSON to `FILE`; - is standard output", nil},
		{"tcl", forPlacing, one, "write an OpenROAD script that applies the placement to `FILE`", nil},
		{"librelane-macros", forPlacing, one, "write the instances of LibreLane's MACROS to `FILE`, .yaml or .json", nil},
		{"librelane-cfg", forPlacing, one, "write LibreLane's placement file to `FILE`", nil},
		{"quiet", forAll, none, "print only warnings, violations and errors", nil},
	}},
	{"Die", []flag{
		{"aspect", forSize, one, "the core's `HEIGHT_OVER_WIDTH` (default: searched)", nil},
		{"width", forSize, one, "the core's `WIDTH` (default: searched)", nil},
		{"height", forSize, one, "the core's `HEIGHT` (default: searched)", nil},
		{"core-margin", forSize, one, "the `DISTANCE` from core to die: d, x,y or left,bottom,right,top (default: the DEF's, or the pads and four rows)", nil},
		{"pin-layers", forSize, one, "the `LAYERS` of unplaced IO pins, as in met2,met3 (default: a middle layer on each side)", nil},
	}},
	{"Macros", []flag{
		{"halo", forPlacing, one, "clear `WIDTH` around each macro: w, x,y or left,bottom,right,top (default: derived)", nil},
		{"halo", forCheck | forEval, one, "clear `WIDTH` around each macro: w, x,y or left,bottom,right,top (default: none)", nil},
		{"halo-sides", forAll, one, "the `SIDES` that get the halo: all, or those with signal pins (default: all)", []string{"all", "pins"}},
		{"unfix", forAll, many, "treat the fixed macros that match `PATTERN` as movable; repeat for more", nil},
		{"may-overlap", forAll, many, "let macros overlap the instances that match `PATTERN`, such as logos; repeat for more", nil},
		{"quarter-turns", forAll, none, "allow quarter turns where SYMMETRY does", nil},
		{"at-edge", forAll, none, "draw all macros to the core's edge", nil},
		{"fence", forGivenDie, one, "keep the macros in the `BOX` x0,y0,x1,y1", nil},
	}},
	{"IO pins", []flag{
		{"pin-template", forGivenDie, one, "take the positions of IO pins from this DEF `FILE`", nil},
		{"pin-clearance", forAll, one, "the `DEPTH` kept clear in front of placed IO pins", nil},
		{
			"closed-edge", forAll, many, "an `EDGE` closed to unplaced IO pins, such as left or top:100:250; repeat for more",
			[]string{"left", "right", "bottom", "top"},
		},
	}},
	{"Rows and power", []flag{
		{"density", forPlace | forEval, one, "the `SHARE` of the free area that cells may fill (default: derived)", nil},
		{"density", forSize, one, "the `SHARE` of the free area that cells and buffers may fill (default: 0.6)", nil},
		{"min-channel", forAll, one, "the least `WIDTH` of a strip of rows beside a macro (default: any)", nil},
		{"max-empty-channel", forAll, one, "the `WIDTH` up to which such a strip keeps no row (default: 0)", nil},
		{"row-margin", forAll, one, "the `DISTANCE` from a macro within which rows are cut: d or x,y (default: 2)", nil},
		{"strap", forAll, many, "a repeating power `STRAP` that should cross every macro: layer:centre:pitch:width[:pin]", nil},
	}},
	{"Routing", []flag{
		{"route-layers", forAll, one, "the `RANGE` of layers for signal wires, such as met1-met5 (default: all but the lowest)", nil},
		{"layer-adjustment", forAll, many, "the `SHARE` of tracks held back: 0.3, met1:0.65 or met2-met5:0.3 (default: 0.25)", nil},
	}},
	{"Timing", []flag{
		{"lib", forPlacing | forEval, many, "a Liberty `FILE` or a glob, to time the design; repeat for more", nil},
		{"sdc", forPlacing | forEval, many, "the SDC `FILE` with the design's clocks; repeat for more", nil},
		{"wire-rc", forPlacing | forEval, one, "a wire's `OHMS,FEMTOFARADS` per micron (default: from the technology LEF)", nil},
	}},
	{"Search", []flag{
		{"style", forPlacing, one, "the floorplan's `STYLE`: free, or banks for arrays along the edges (default: free)", []string{"free", "banks"}},
		{"keep", forPlace, one, "leave the macros where this earlier DEF, JSON, Tcl or LibreLane `FILE` has them, if they can stay", nil},
		{"effort", forPlacing | forEval, one, "`N` from 1 to 9: more time for a better result (default: 5)", nil},
		{"seed", forPlacing | forEval, one, "a number `N` that selects the random choices (default: 0)", nil},
		{"start", forPlace, one, "the search's `START`: auto, given or random (default: auto)", []string{"auto", "given", "random"}},
		{"time-limit", forPlacing, one, "end the search after `TIME`: seconds, or as in 2m30s", nil},
		{"threads", forAll, one, "use at most `N` processors (default: all)", nil},
	}},
	{"Bookshelf benchmarks", []flag{
		{"bookshelf", forGivenDie, one, "a benchmark's .aux or .blocks `FILE`, in place of --lef and --def; --out is then a .pl", nil},
		{"pl", forPlace | forCheck, many, "the .pl `FILE` with the placement (default: the benchmark's own)", nil},
		{"pl", forEval, many, "a placed .pl `FILE` or a glob; repeat for more (default: the benchmark's own)", nil},
		{"outline", forGivenDie, one, "the core's `WIDTH,HEIGHT`, for a benchmark without rows", nil},
		{"white-space", forGivenDie, one, "or a square core that exceeds the blocks' area by this `SHARE`, such as 0.15", nil},
	}},
}

func allFlags() (flags []flag) {
	for _, subject := range subjects {
		flags = append(flags, subject.flags...)
	}
	return flags
}

func addFlags(cmd *cobra.Command, which commandSet) {
	set := cmd.Flags()
	cmd.SetUsageFunc(printUsageBySubject)
	for _, f := range allFlags() {
		if f.commands&which == 0 {
			continue
		}
		switch f.arity {
		case one:
			set.Var(&single{}, f.name, f.usage)
		case none:
			set.Bool(f.name, false, f.usage)
		case many:
			set.StringArray(f.name, nil, f.usage)
		}
		if f.arity != none && !strings.Contains(f.usage, "`FILE`") {
			// This fails only for a flag that does not exist, or has a completion already.
			_ = cmd.RegisterFlagCompletionFunc(f.name, cobra.FixedCompletions(f.choices, cobra.ShellCompDirectiveNoFileComp))
		}
	}
}

// givenSettings holds only the flags that were given, so that variables and the file can fill in the rest.
func givenSettings(cmd *cobra.Command, which commandSet, args []string) (map[string]any, error) {
	for _, arg := range args {
		// After --lef, --lib or --verilog, the shell turns an unquoted glob into loose arguments.
		name := "lef"
		if !hasSuffix(arg, ".lef", ".tlef", ".lef.gz", ".tlef.gz") {
			name = "def"
		}
		if hasSuffix(arg, ".lib", ".lib.gz") && cmd.Flags().Changed("lib") {
			name = "lib"
		}
		if hasSuffix(arg, ".v", ".v.gz", ".vg", ".sv") && cmd.Flags().Changed("verilog") {
			name = "verilog"
		}
		if name == "def" && which != forEval {
			return nil, fmt.Errorf("found %q, expected a flag; join several numbers by commas, and quote patterns", arg)
		}
		if name == "def" && hasSuffix(arg, ".pl", ".pl.gz") {
			name = "pl"
		}
		if err := cmd.Flags().Set(name, arg); err != nil {
			return nil, err
		}
	}
	settings := map[string]any{}
	var err error
	cmd.Flags().Visit(func(f *pflag.Flag) {
		key, values := strings.ReplaceAll(f.Name, "-", "_"), []string{f.Value.String()}
		settings[key] = values[0]
		switch value := f.Value.(type) {
		case pflag.SliceValue:
			settings[key], values = value.GetSlice(), value.GetSlice()
		case *single:
			if values = *value; len(values) > 1 {
				cmd.PrintErrf("warning: --%s takes one value, so %q replaces %q\n", f.Name, value, values[len(values)-2])
			}
		}
		for _, value := range values {
			if name, dashed := strings.CutPrefix(value, "--"); dashed && cmd.Flags().Lookup(strings.Split(name, "=")[0]) != nil {
				err = fmt.Errorf("--%s: found the flag %s, expected a value", f.Name, value)
			}
		}
	})
	return settings, err
}

// single is the value of a flag that takes one: the last of those that were given.
type single []string

func (s *single) Set(value string) error {
	*s = slices.Compact(append(*s, value))
	return nil
}

func (s *single) String() string {
	if len(*s) == 0 {
		return ""
	}
	return (*s)[len(*s)-1]
}

func (*single) Type() string { return "string" }

func hasSuffix(path string, suffixes ...string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(strings.ToLower(path), suffix) })
}

// explainFlagError borrows cobra's suggestions for commands to suggest flags.
func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		names := &cobra.Command{SuggestionsMinimumDistance: 2}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			names.AddCommand(&cobra.Command{Use: f.Name, Run: func(*cobra.Command, []string) {}})
		})
		typed := unknown.GetSpecifiedShortnames()
		if typed == "" {
			typed = unknown.GetSpecifiedName()
		}
		if similar := names.SuggestionsFor(typed); len(similar) > 0 {
			if slices.Contains(similar, typed) {
				similar = []string{typed}
			}
			return fmt.Errorf("%w; did you mean --%s?", err, strings.Join(similar, " or --"))
		}
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}
