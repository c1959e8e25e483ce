package sdc

import (
	"slices"
	"sort"
	"strings"

	"dualplace/flow/internal/tcl"
)

// pattern matches whole names. Neither has backslashes, so `a[0]` and `a\[0\]` are the same.
type pattern struct {
	// pieces are what stands between the stars of a glob.
	pieces []string
	// prefix begins every name that matches.
	prefix string
	regexp *tcl.Regexp
	// hasQuestion says that the pieces are not all literal.
	hasQuestion bool
	// cost is the work of one match, beside what the regexp counts.
	cost int
}

func unescape(name string) string { return strings.ReplaceAll(name, `\`, "") }

func glob(text string) *pattern {
	text = unescape(text)
	p := &pattern{pieces: strings.Split(text, "*"), prefix: text, hasQuestion: strings.Contains(text, "?"), cost: 80 + len(text)/4}
	if wild := strings.IndexAny(text, "*?"); wild >= 0 {
		p.prefix = text[:wild]
	}
	if p.hasQuestion {
		p.cost *= 2
	}
	return p
}

func (p *pattern) matches(name string) bool {
	if p.regexp != nil {
		return p.regexp.Matches(name)
	}
	first, last := p.pieces[0], p.pieces[len(p.pieces)-1]
	if len(p.pieces) == 1 {
		return p.equal(first, name)
	}
	if len(name) < len(first)+len(last) || !p.equal(first, name[:len(first)]) || !p.equal(last, name[len(name)-len(last):]) {
		return false
	}
	name = name[len(first) : len(name)-len(last)]
	for _, piece := range p.pieces[1 : len(p.pieces)-1] {
		at := p.index(name, piece)
		if at < 0 {
			return false
		}
		name = name[at+len(piece):]
	}
	return true
}

func (p *pattern) equal(piece, text string) bool {
	if !p.hasQuestion || len(piece) != len(text) {
		return piece == text
	}
	for i := range len(piece) {
		if piece[i] != text[i] && piece[i] != '?' {
			return false
		}
	}
	return true
}

func (p *pattern) index(text, piece string) int {
	if !p.hasQuestion {
		return strings.Index(text, piece)
	}
	for at := 0; at+len(piece) <= len(text); at++ {
		if p.equal(piece, text[at:at+len(piece)]) {
			return at
		}
	}
	return -1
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
	sorted []int32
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

// beginning lists the names with a prefix, in no order.
func (x *nameIndex) beginning(prefix string) []int32 {
	names := x.all()
	if x.sorted == nil {
		x.sorted = make([]int32, len(names))
		for i := range x.sorted {
			x.sorted[i] = int32(i)
		}
		slices.SortFunc(x.sorted, func(a, b int32) int { return strings.Compare(names[a], names[b]) })
	}
	rest := x.sorted[sort.Search(len(names), func(i int) bool { return names[x.sorted[i]] >= prefix }):]
	return rest[:sort.Search(len(rest), func(i int) bool { return !strings.HasPrefix(names[rest[i]], prefix) })]
}

// find lists, in order, the names that have the prefix and match. It also says how many it looked at.
func (x *nameIndex) find(prefix string, matches func(string) bool) (found []int32, looked int) {
	names := x.all()
	if prefix == "" {
		for i, name := range names {
			if matches(name) {
				found = append(found, int32(i))
			}
		}
		return found, len(names)
	}
	candidates := x.beginning(prefix)
	for _, i := range candidates {
		if matches(names[i]) {
			found = append(found, i)
		}
	}
	slices.Sort(found)
	return found, len(candidates)
}
