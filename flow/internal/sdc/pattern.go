package sdc

import (
	"slices"
	"strings"

	"dualplace/flow/internal/tcl"
	"dualplace/internal/wildcard"
)

// pattern matches whole names. Backslashes are removed from globs and from names, so `a[0]` and `a\[0\]` are the same.
type pattern struct {
	glob wildcard.SDC
	// prefix begins every name that matches.
	prefix string
	regexp *tcl.Regexp
	// cost is the work of one match of a glob. A regexp counts its own work.
	cost int
}

// The work of one match of a glob is globCost, plus one unit for every patternBytesPerCost bytes of the pattern.
const (
	globCost            = 80
	patternBytesPerCost = 4
)

func unescape(name string) string { return strings.ReplaceAll(name, `\`, "") }

func glob(text string) *pattern {
	text = unescape(text)
	p := &pattern{glob: wildcard.CompileSDC(text), cost: globCost + len(text)/patternBytesPerCost}
	p.prefix = p.glob.Prefix()
	if strings.Contains(text, "?") {
		// Such a pattern is compared byte by byte.
		p.cost *= 2
	}
	return p
}

func (p *pattern) matches(name string) bool {
	if p.regexp != nil {
		return p.regexp.Matches(name)
	}
	return p.glob.Matches(name)
}

// busOf is the name without its last subscript.
func busOf(name string) string {
	if open := strings.LastIndexByte(name, '['); open > 0 && strings.HasSuffix(name, "]") {
		return name[:open]
	}
	return name
}

// matchesBit lets the name of a bus stand for all of its bits.
func (p *pattern) matchesBit(name string) bool {
	return p.matches(name) || strings.HasSuffix(name, "]") && p.matches(busOf(name))
}

// nameIndex finds names by their beginning. It is built when first used.
type nameIndex struct {
	count  int
	nameOf func(int) string
	names  []string
	sorted *wildcard.Index
}

func (x *nameIndex) all() []string {
	if x.names == nil {
		x.names = make([]string, x.count)
		for i := range x.names {
			x.names[i] = unescape(x.nameOf(i))
		}
	}
	return x.names
}

// withPrefix lists the names with a prefix, in no order.
func (x *nameIndex) withPrefix(prefix string) []int32 {
	names := x.all()
	if x.sorted == nil {
		x.sorted = wildcard.NewIndex(len(names), func(i int32) string { return names[i] })
	}
	return x.sorted.WithPrefix(prefix)
}

// find lists, in order, the names that have the prefix and match. It also says how many it looked at.
func (x *nameIndex) find(prefix string, matches func(string) bool) (found []int32, tried int) {
	names := x.all()
	if prefix == "" {
		for i, name := range names {
			if matches(name) {
				found = append(found, int32(i))
			}
		}
		return found, len(names)
	}
	candidates := x.withPrefix(prefix)
	for _, i := range candidates {
		if matches(names[i]) {
			found = append(found, i)
		}
	}
	slices.Sort(found)
	return found, len(candidates)
}
