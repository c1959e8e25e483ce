package equality

import (
	"math"
	"slices"
)

// Unbounded is the end of a range that no rule limits.
const Unbounded = math.MaxInt64 / 4

// System holds the rules so far. Coordinates that equalities join, directly or not, form a class and move together.
type System struct {
	// root names each coordinate's class, and offset is its distance from that root.
	root   []int
	offset []int64
	// classes is indexed by root.
	classes []class
	// links has the edges at each coordinate. Only equalities that joined two classes have one.
	links [][]link
}

type class struct {
	members   []int
	low, high limit
}

// limit is one end of the range of a class's root. member and rule record which rule set it, for messages.
type limit struct {
	at     int64
	member int
	rule   string
}

// link is an equality, as an edge to another coordinate.
type link struct {
	to   int
	rule string
}

// New returns a system of count coordinates and no rules.
func New(count int) *System {
	s := &System{
		root: make([]int, count), offset: make([]int64, count),
		classes: make([]class, count), links: make([][]link, count),
	}
	for i := range count {
		s.root[i] = i
		s.classes[i] = class{members: []int{i}, low: limit{at: -Unbounded}, high: limit{at: Unbounded}}
	}
	return s
}

// Find gives the root of i's class, and the offset x[i] - x[root].
func (s *System) Find(i int) (root int, offset int64) { return s.root[i], s.offset[i] }

// Class lists the coordinates that move with i, itself included.
func (s *System) Class(i int) []int { return s.classes[s.root[i]].members }

// Range is where i may lie.
func (s *System) Range(i int) (low, high int64) {
	c := &s.classes[s.root[i]]
	return c.low.at + s.offset[i], c.high.at + s.offset[i]
}

// Equate adds the rule x[i] - x[other] = distance. If that causes a contradiction, it returns the names of the rules
// involved, and the system must not be used further.
func (s *System) Equate(rule string, i, other int, distance int64) (conflict []string) {
	if s.root[i] == s.root[other] {
		if s.offset[i]-s.offset[other] == distance {
			return nil
		}
		return distinct(s.Between(i, other), rule)
	}
	// The smaller class joins the larger.
	if len(s.Class(i)) > len(s.Class(other)) {
		i, other, distance = other, i, -distance
	}
	s.links[i] = append(s.links[i], link{other, rule})
	s.links[other] = append(s.links[other], link{i, rule})
	joining, root := s.classes[s.root[i]], s.root[other]
	shift := s.offset[other] + distance - s.offset[i]
	for _, member := range joining.members {
		s.root[member] = root
		s.offset[member] += shift
	}
	s.classes[root].members = append(s.classes[root].members, joining.members...)
	joining.low.at, joining.high.at = joining.low.at-shift, joining.high.at-shift
	return s.narrow(root, joining.low, joining.high)
}

// Bound adds the rule low <= x[i] <= high. It reports a contradiction as Equate does.
func (s *System) Bound(rule string, i int, low, high int64) (conflict []string) {
	return s.narrow(s.root[i], limit{low - s.offset[i], i, rule}, limit{high - s.offset[i], i, rule})
}

// narrow intersects the range of a root with the given limits. If nothing is left, it returns the rules responsible.
func (s *System) narrow(root int, low, high limit) []string {
	c := &s.classes[root]
	if low.at > c.low.at {
		c.low = low
	}
	if high.at < c.high.at {
		c.high = high
	}
	if c.low.at <= c.high.at {
		return nil
	}
	return distinct(s.Between(c.low.member, c.high.member), c.low.rule, c.high.rule)
}

// Between lists the rules that join two coordinates of one class.
func (s *System) Between(i, other int) []string {
	// The links of a class form a tree.
	var walk func(at, from int) ([]string, bool)
	walk = func(at, from int) ([]string, bool) {
		for _, next := range s.links[at] {
			if at != other && next.to != from {
				if rules, found := walk(next.to, at); found {
					return append(rules, next.rule), true
				}
			}
		}
		return nil, at == other
	}
	rules, _ := walk(i, -1)
	return distinct(rules)
}

func distinct(rules []string, more ...string) []string {
	return slices.Compact(slices.Sorted(slices.Values(append(rules, more...))))
}
