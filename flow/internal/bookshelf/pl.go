package bookshelf

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"dualplace/flow/internal/words"
	"dualplace/internal/lex"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// place is what a .pl says of a node. It is zero if the file lacks the node.
type place struct {
	at     lefdef.Point
	line   int32
	status lefdef.Status
	orient lefdef.Orient
	// noImage marks /FIXED_NI.
	noImage bool
}

func (p place) placement() geom.Placement {
	return geom.Placement{X: p.at.X, Y: p.at.Y, Orient: geom.Orient(p.orient)}
}

// readPlaces reads lines such as "a1 10 16 : N /FIXED". All after the corner may be missing.
func (c *Circuit) readPlaces(in *input) []place {
	places := make([]place, len(c.nodes))
	for in.Kind != lex.EOF {
		start := in.Offset
		i, known := c.knownNode(in)
		if !known {
			break
		}
		if first := places[i].line; first > 0 {
			in.Failf(start, "found the node %s again, after line %d; remove one", lex.Quote(c.nodes[i].name), first)
		}
		p := place{line: int32(in.lines.Line(start)), status: lefdef.Placed}
		p.at = lefdef.Point{X: in.coordinate("an x"), Y: in.coordinate("a y")}
		if in.accept(":") {
			p.orient = readOrient(in)
		}
		p.noImage = in.accept("/FIXED_NI")
		if p.noImage || in.accept("/FIXED") || c.nodes[i].terminal {
			p.status = lefdef.Fixed
		}
		in.endLine()
		places[i] = p
	}
	c.unplaceHeap(places)
	return places
}

func readOrient(in *input) lefdef.Orient {
	const what = "an orientation (N, S, E, W, FN, FS, FE or FW)"
	in.need(what)
	for orient := lefdef.N; orient <= lefdef.E; orient++ {
		if in.accept(orient.String()) {
			return orient
		}
	}
	in.Expected(what)
	return lefdef.N
}

// unplaceHeap takes their places from the movable nodes if all share one corner or one centre. The format has no other
// way to say that they have no place yet.
func (c *Circuit) unplaceHeap(places []place) {
	corners, centres := map[lefdef.Point]bool{}, map[geom.Point]bool{}
	count := 0
	for i, p := range places {
		if p.status != lefdef.Placed {
			continue
		}
		count++
		size := c.nodes[i].size
		corners[p.at] = true
		centres[geom.Point{X: p.at.X + size.X/2, Y: p.at.Y + size.Y/2}] = true
		if len(corners) > 1 && len(centres) > 1 {
			return
		}
	}
	for i, p := range places {
		if p.status == lefdef.Placed && count > 1 {
			places[i] = place{line: p.line}
		}
	}
}

func (c *Circuit) readOwnPlaces(in *input) {
	c.own = c.readPlaces(in)
	var missing []string
	for i := range c.nodes {
		n := &c.nodes[i]
		n.noImage = n.noImage || c.own[i].noImage
		if n.terminal && c.own[i].status == lefdef.Unplaced {
			in.Failf(len(in.Source()), "found no place for the terminal %s; the file may be cut off, or else add its line", lex.Quote(n.name))
		}
		if c.own[i].line == 0 {
			missing = append(missing, n.name)
		}
	}
	// A .pl states no total, and may be all that marks a node as fixed. Those of GSRC often list only the terminals.
	if missing != nil && !c.hasBlocks() {
		in.Warnings.Addf(len(in.Source()), "the file may be cut off: these nodes have no line, and are taken as movable: %s", words.List(missing, 5))
	}
}

// Write writes a .pl with every node of a design from ReadPL. The macros that move become /FIXED, as they do in a DEF.
func (c *Circuit) Write(w io.Writer, def *lefdef.Design, macros, cells []lefdef.Move) error {
	components := slices.Clone(def.Components)
	for i, move := range slices.Concat(macros, cells) {
		moved := &components[move.Component]
		moved.At, moved.Orient = move.At, move.Orient
		if i < len(macros) {
			moved.Status = lefdef.Fixed
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprint(out, "UCLA pl 1.0\n\n")
	for i, n := range c.nodes {
		p := c.own[i]
		if n.component != lefdef.None {
			component := &components[n.component]
			p = place{at: component.At, orient: component.Orient, status: component.Status}
		}
		mark := ""
		if n.noImage {
			mark = " /FIXED_NI"
		} else if p.status == lefdef.Fixed {
			mark = " /FIXED"
		}
		fmt.Fprintf(out, "%s %s %s : %v%s\n", n.name, decimal(p.at.X), decimal(p.at.Y), p.orient, mark)
	}
	return out.Flush()
}

func decimal(length int64) string {
	return strconv.FormatFloat(float64(length)/unitsPerMicron, 'f', -1, 64)
}
