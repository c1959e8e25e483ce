// Package relations turns the user's rules on how macros stand to each other into distance constraints for the placer.
//
// There are five kinds of relation: arrays, abutments, offsets, alignments, and places at an edge or the middle of the
// core. Each becomes equalities (x of macro i - x of macro j = d) or bounds on lower-left corners, one axis at a time.
// Package equality solves those with a weighted union-find, and names the rules that conflict. Macros whose distance
// is fixed on both axes form a rigid group. What a rule leaves open (a pitch, a shift, a mirror) is chosen here, so that
// pins lie on tracks and wires can reach them.
//
//   - relations.go has the types, and read.go fills them from the settings;
//   - resolve.go has Resolve, which adds the constraints kind by kind;
//   - arrays.go, abutments.go and places.go choose pitches, shifts and distances from the core's edge;
//   - conflicts.go explains the constraints that cannot hold;
//   - groups.go collects the rigid groups, and mirrors.go chooses the mirrors that keep their pins reachable.
//
// A pin is "sealed" if other metal encloses it so that no wire can reach it. A joint is two pins, one on each macro of
// an abutment, that a net connects. A mark is the low edge, the middle or the high edge of a box on one axis. A class
// is a set of macros whose distances on one axis are fixed. A placer.Tie is a distance constraint, and its Slack is the
// tolerance. The channel rule says that the rows beside a macro are at most Channels.MaxEmpty or at least
// Channels.MinWidth wide. Axis 0 is x and axis 1 is y. Lengths are in database units.
package relations
