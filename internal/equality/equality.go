// Package equality solves rules on the coordinates of one axis: that two differ by a distance, or that one lies in a range.
// Where rules contradict each other it says which.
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
	links   [][]link
}

type class struct {
	members   []int
	low, high limit
}

// limit is an end of the root's range, which a rule put on a member.
type limit struct {
	at     int64
	member int
	rule   string
}

type link struct {
	to   int
	rule string
}

// New has so many free coordinates.
func New(count int) *System {
	s := &System{make([]int, count), make([]int64, count), make([]class, count), make([][]link, count)}
	for i := range count {
		s.root[i], s.classes[i] = i, class{[]int{i}, limit{at: -Unbounded}, limit{at: Unbounded}}
	}
	return s
}

// Find gives the root of i's class, and how far past it i lies.
func (s *System) Find(i int) (root int, offset int64) { return s.root[i], s.offset[i] }

// Class lists the coordinates that move with i, itself included.
func (s *System) Class(i int) []int { return s.classes[s.root[i]].members }

// Range is where i may lie.
func (s *System) Range(i int) (low, high int64) {
	c := &s.classes[s.root[i]]
	return c.low.at + s.offset[i], c.high.at + s.offset[i]
}

// Equate puts i at a distance past other. It returns the rules that then contradict each other, if any do, and the
// system is of no more use.
func (s *System) Equate(rule string, i, other int, distance int64) (conflict []string) {
	if s.root[i] == s.root[other] {
		if s.offset[i]-s.offset[other] == distance {
			return nil
		}
		return distinct(s.Between(i, other), rule)
	}
	if len(s.Class(i)) > len(s.Class(other)) {
		i, other, distance = other, i, -distance
	}
	s.links[i], s.links[other] = append(s.links[i], link{other, rule}), append(s.links[other], link{i, rule})
	joining, root := s.classes[s.root[i]], s.root[other]
	shift := s.offset[other] + distance - s.offset[i]
	for _, member := range joining.members {
		s.root[member], s.offset[member] = root, s.offset[member]+shift
	}
	s.classes[root].members = append(s.classes[root].members, joining.members...)
	joining.low.at, joining.high.at = joining.low.at-shift, joining.high.at-shift
	return s.narrow(root, joining.low, joining.high)
}

// Bound keeps i from low to high. It returns what Equate does.
func (s *System) Bound(rule string, i int, low, high int64) (conflict []string) {
	return s.narrow(s.root[i], limit{low - s.offset[i], i, rule}, limit{high - s.offset[i], i, rule})
}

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
