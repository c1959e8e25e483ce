// Package legal turns a placement with overlaps into the nearest legal one, in integers.
//
// Every rule is a set of zones: open boxes of positions that a macro's corner must avoid, alone or relative to another
// macro. Leaving a zone by one of its four sides is a difference constraint on one axis, and the least displacement
// or wirelength under such constraints is the dual of a minimum-cost flow. A macro that is no rectangle has a zone for
// each pair of parts, and an alignment is the two zones on either side of its line. So the search is for the sides:
//
//   - separate.go picks them from the target, and changes those on over-long critical paths;
//   - ease.go lets them change by degrees under a rising price for overlap, on tight floors;
//   - exact.go tries them all, for a few macros;
//   - holes.go, pack.go and jostle.go move macros outright where that fails;
//   - slide.go keeps the sides of a legal placement and optimises within them.
package legal
