package settings

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"dualplace/internal/skip"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// formatVersion is the newest format of the settings file. Every older one must stay readable.
const formatVersion = 1

// flagKeys are the keys that have a flag and an environment variable. Relative paths start at folder, or at the
// working directory if folder is empty.
func (s *Settings) flagKeys(folder string) keys {
	return keys{
		"lef":              into(&s.LEF, listOf(pathFrom(folder))),
		"def":              into(&s.DEF, listOf(pathFrom(folder))),
		"verilog":          into(&s.Verilog, listOf(pathFrom(folder))),
		"top":              into(&s.Top, text),
		"pin_template":     into(&s.PinTemplate, pathFrom(folder)),
		"floorplan":        into(&s.Floorplan, pathFrom(folder)),
		"out":              into(&s.Out, pathFrom(folder)),
		"json":             into(&s.JSON, pathFrom(folder)),
		"image":            into(&s.Image, pathFrom(folder)),
		"report":           into(&s.Report, pathFrom(folder)),
		"tcl":              into(&s.Tcl, pathFrom(folder)),
		"librelane_macros": into(&s.LibreLaneMacros, pathFrom(folder)),
		"librelane_cfg":    into(&s.LibreLaneCfg, pathFrom(folder)),
		"quiet":            into(&s.Quiet, boolean),

		"bookshelf":   into(&s.Bookshelf, pathFrom(folder)),
		"pl":          into(&s.PL, listOf(pathFrom(folder))),
		"outline":     into(&s.Outline, optional(outline)),
		"white_space": into(&s.WhiteSpace, optional(between(0, 1, "a share from 0 to 1, such as 0.15"))),

		"halo":              into(&s.Halo, optional(sides)),
		"halo_sides":        into(&s.HaloOnPinSides, named(map[string]bool{"all": false, "pins": true})),
		"density":           into(&s.Density, density),
		"unfix":             into(&s.Unfix, listOf(text)),
		"may_overlap":       into(&s.MayOverlap, listOf(text)),
		"quarter_turns":     into(&s.QuarterTurns, boolean),
		"at_edge":           into(&s.AtEdge, boolean),
		"fence":             into(&s.Fence, optional(box)),
		"pin_clearance":     into(&s.PinClearance, length),
		"closed_edge":       into(&s.ClosedEdges, listOf(closedEdge)),
		"min_channel":       into(&s.MinChannel, length),
		"max_empty_channel": into(&s.MaxEmptyChannel, length),
		"row_margin":        into(&s.RowMargin, margin),
		"strap":             into(&s.Straps, listOf(strap)),
		"route_layers":      into(&s.RouteLayers, text),
		"layer_adjustment":  into(&s.LayerAdjustments, listOf(layerAdjustment)),

		"lib":     into(&s.Liberty, listOf(pathFrom(folder))),
		"sdc":     into(&s.SDC, listOf(pathFrom(folder))),
		"wire_rc": into(&s.WireRC, optional(wireRC)),

		"aspect":      into(&s.Aspect, between(0.01, 100, "height over width, from 0.01 to 100")),
		"width":       into(&s.Width, coreSide),
		"height":      into(&s.Height, coreSide),
		"core_margin": into(&s.CoreMargin, optional(sides)),
		"pin_layers":  into(&s.PinLayers, names),

		"effort":     into(&s.Search.Effort, integer(1, 9)),
		"seed":       into(&s.Search.Seed, seed),
		"threads":    into(&s.Search.Threads, integer(0, 1<<16)),
		"time_limit": into(&s.Search.TimeLimit, duration),
		"start":      into(&s.Search.Start, oneOf(placer.StartAuto, placer.StartGiven, placer.StartRandom)),
		"style":      into(&s.Search.Style, oneOf(placer.StyleFree, placer.StyleBanks)),
		"keep":       into(&s.Keep, pathFrom(folder)),
	}
}

var coreSide = between(0.001, maxMicrons, "a number of microns above 0, up to a million")

func outline(value any) (Point, error) {
	n, err := numbers(value, coreSide, "width,height", 2)
	if err != nil {
		return Point{}, err
	}
	return Point{n[0], n[1]}, nil
}

// listKeys are the keys whose environment variable holds several items.
var listKeys = []string{"lef", "def", "pl", "verilog", "lib", "sdc", "unfix", "may_overlap", "closed_edge", "strap", "layer_adjustment", "skip"}

// algorithmKeys are the keys of the section "algorithm".
func (s *Settings) algorithmKeys() keys {
	a := &s.Search.Algorithm
	return keys{
		"net_model":  into(&a.NetModel, oneOf("bbox", "lse", "lp", "nl")),
		"penalty":    into(&a.Penalty, oneOf("area", "circumference")),
		"grid":       into(&a.Grid, priceGrid),
		"candidates": into(&a.Candidates, integer(0, math.MaxInt32)),
		"rounds":     into(&a.Rounds, integer(0, math.MaxInt32)),
		"inflation":  into(&a.Inflation, number),
		"starts":     into(&a.Starts, integer(0, math.MaxInt32)),
		"skip":       into(&a.Skip, listOf(oneOf(skip.Parts...))),
	}
}

// allKeys are the keys of a settings file: those of the flags, and the sections that only a file can hold.
func (s *Settings) allKeys(folder string) keys {
	all := s.flagKeys(folder)
	all["version"] = version
	all["algorithm"] = s.algorithmKeys().set
	all["macros"] = into(&s.Macros, listOf(macroRule))
	all["regions"] = into(&s.Regions, listOf(region))
	all["nets"] = into(&s.Nets, listOf(netRule))
	s.addKeys(all)
	all["keep_outs"] = func(value any) error {
		lists, err := listOf(keepOut)(value)
		s.KeepOuts = slices.Concat(lists...)
		return err
	}
	return all
}

// version refuses a file in a newer format.
func version(value any) error {
	n, err := integer(1, math.MaxInt32)(value)
	if err == nil && n > formatVersion {
		return fmt.Errorf("found format %d, but this dualplace reads formats up to %d; use a newer release", n, formatVersion)
	}
	return err
}

// priceGrid reads the number of bins along the longer side of the grid on which the placer prices overlap (the key
// "grid"). 0 leaves it to the placer.
func priceGrid(value any) (int, error) {
	n, err := integer(0, 4096)(value)
	if err != nil || n == 1 || n&(n-1) != 0 {
		return 0, unexpected(value, "a power of two from 2 to 4096")
	}
	return n, nil
}

// read parses a list entry that has the keys "instance" and "master", and the keys in others.
func (s *Selector) read(value any, others keys) error {
	others["instance"] = into(&s.Instances, nonEmptyListOf(text))
	others["master"] = into(&s.Masters, nonEmptyListOf(text))
	if err := others.set(value); err != nil {
		return err
	}
	if len(s.Instances)+len(s.Masters) == 0 {
		return errors.New(`needs "instance" or "master"; write instance: "*" for all`)
	}
	return nil
}

func macroRule(value any) (MacroRule, error) {
	var rule MacroRule
	err := rule.read(value, keys{
		"halo":         into(&rule.Halo, optional(sides)),
		"orientations": into(&rule.Orientations, orientations),
		"at_edge":      into(&rule.AtEdge, optional(boolean)),
		"location":     into(&rule.Location, optional(point)),
		"orientation":  into(&rule.Orientation, optional(orientation)),
	})
	if err == nil && rule.Orientation != nil && rule.Location == nil {
		err = errors.New(`"orientation" goes with "location"; to limit a macro that moves, write "orientations"`)
	}
	return rule, err
}

var orientation = named(map[string]geom.Orient{
	"N": geom.N, "FN": geom.FN, "FS": geom.FS, "S": geom.S, "W": geom.W, "FW": geom.FW, "FE": geom.FE, "E": geom.E,
	"R0": geom.N, "MY": geom.FN, "MX": geom.FS, "R180": geom.S,
	"R90": geom.W, "MXR90": geom.FW, "MYR90": geom.FE, "R270": geom.E,
})

// Orientation reads the name of an orientation, as DEF or as OpenROAD writes it.
func Orientation(name string) (geom.Orient, error) { return orientation(name) }

func orientations(value any) ([]geom.Orient, error) {
	list, err := listOf(orientation)(split(value))
	if err == nil && len(list) == 0 {
		err = unexpected(value, "at least one orientation")
	}
	slices.Sort(list)
	return slices.Compact(list), err
}

func region(value any) (Region, error) {
	var r Region
	err := r.read(value, keys{
		"name": into(&r.Name, text),
		"type": into(&r.Guide, named(map[string]bool{"fence": false, "guide": true})),
		"box":  into(&r.Boxes, boxes),
	})
	if err == nil && len(r.Boxes) == 0 {
		err = errors.New(`needs "box"`)
	}
	return r, err
}

func keepOut(value any) ([]Box, error) {
	var list []Box
	err := keys{"box": into(&list, boxes)}.set(value)
	if err == nil && len(list) == 0 {
		err = errors.New(`needs "box"`)
	}
	return list, err
}

func netRule(value any) (NetRule, error) {
	rule := NetRule{Weight: -1}
	err := keys{"name": into(&rule.Names, listOf(text)), "weight": into(&rule.Weight, weight)}.set(value)
	if err == nil && (len(rule.Names) == 0 || rule.Weight < 0) {
		err = errors.New(`needs "name" and "weight"`)
	}
	return rule, err
}
