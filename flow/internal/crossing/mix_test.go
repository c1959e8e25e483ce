package crossing

import (
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"

	"dualplace/internal/skip"
)

type feature struct {
	name   string
	chance float64
	// unsizable marks what docs/size.md refuses, and is a word of that refusal.
	unsizable string
}

var features = []feature{
	{"size", 0.15, ""},
	{"timing", 0.35, ""},
	{"keep", 0.4, ""},
	{"cells", 0.6, ""},
	{"density", 0.15, ""},
	{"free-pins", 0.5, ""},
	{"closed-edge", 0.1, ""},
	{"pin-clearance", 0.1, ""},
	{"verilog", 0.3, ""},
	{"array", 0.3, ""},
	{"abutment", 0.15, ""},
	{"offset", 0.15, ""},
	{"alignment", 0.15, ""},
	{"place", 0.25, ""},
	{"fence", 0.12, "regions"},
	{"guide", 0.12, "regions"},
	{"keep-out", 0.1, "keep_outs"},
	{"fixed-macro", 0.2, "fixed macros"},
	{"location", 0.1, "location"},
	{"blockage", 0.15, "placement blockage"},
	{"soft-blockage", 0.1, "placement blockage"},
	{"tied-blockage", 0.08, "placement blockage"},
	{"routing-blockage", 0.1, "routing blockage"},
	{"power-wire", 0.1, "special net"},
	{"straps", 0.2, ""},
	{"channels", 0.2, ""},
	{"banks", 0.2, ""},
	{"at-edge", 0.08, ""},
	{"quarter-turns", 0.1, ""},
	{"stated-halo", 0.6, ""},
	{"no-margin", 0.25, ""},
	{"snug", 0.25, ""},
	{"too-little-room", 0.2, ""},
	{"time-limit", 0.2, ""},
	{"full-search", 0.12, ""},
	{"effort", 0.03, ""},
}

const skipChance = 0.04

// mix is the features of one seed.
type mix struct {
	seed  int
	names []string
}

func drawMix(seed int, without []string) mix {
	m := mix{seed: seed}
	draw := func(name string, chance float64) {
		if m.dice("has " + name).chance(chance) {
			m.names = append(m.names, name)
		}
	}
	for _, f := range features {
		switch {
		case m.has("size") && f.unsizable != "":
			f.chance /= 6 // or size would refuse most of its mixes
		case m.has("size") && f.name == "array":
			f.chance *= 2
		case m.has("timing") && (f.name == "cells" || f.name == "free-pins"):
			f.chance = 0.8 // as a flow's hook calls us
		}
		draw(f.name, f.chance)
	}
	for _, part := range skip.Parts {
		draw("skip-"+part, skipChance)
	}
	m.names = slices.DeleteFunc(m.names, func(name string) bool { return slices.Contains(without, name) })
	return m
}

func (m mix) has(name string) bool { return slices.Contains(m.names, name) }

func (m mix) String() string { return strings.Join(m.names, ",") }

// dice are a stream for each topic, so that a feature can be taken out of a mix without changing the draws of the others.
func (m mix) dice(topic string) dice {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(topic))
	return dice{rand.New(rand.NewPCG(uint64(m.seed), hash.Sum64()))}
}

type dice struct{ *rand.Rand }

func (d dice) chance(p float64) bool { return d.Float64() < p }

// between includes both ends.
func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

func oneOf[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }
