package bookshelf

import (
	"dualplace/internal/lex"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// node is a cell, a macro or a pad.
type node struct {
	name string
	size geom.Point
	line int32
	// component is the index in a design's Components and master that in its MasterNames. A pad has None for both.
	component, master int32
	// terminal marks a node that is fixed, and noImage one that also takes no room.
	terminal, noImage bool
}

// readNodes reads lines such as "a1 8 16" and "p1 1 1 terminal".
func (c *Circuit) readNodes(in *input) {
	stated := in.totals("NumNodes", "NumTerminals")
	for in.Kind != lex.EOF {
		n := c.addNode(in)
		n.size = geom.Point{X: in.length("a width"), Y: in.length("a height")}
		n.noImage = in.accept("terminal_NI")
		n.terminal = n.noImage || in.accept("terminal")
		in.endLine()
	}
	in.checkTotal(stated, "NumNodes", len(c.nodes))
}

// readBlocks reads lines such as "sb0 hardrectilinear 4 (0, 0) (0, 33) (43, 33) (43, 0)" and "p1 terminal".
func (c *Circuit) readBlocks(in *input) {
	stated := in.totals("NumSoftRectangularBlocks", "NumHardRectilinearBlocks", "NumTerminals")
	blocks := 0
	for in.Kind != lex.EOF {
		n := c.addNode(in)
		switch {
		case in.accept("terminal"):
			n.terminal = true
		case in.Is("softrectangular"):
			in.Failf(in.Offset, "found a soft block, expected hardrectilinear; take the benchmark's version with hard blocks")
		default:
			in.expect("hardrectilinear")
			n.size = readCorners(in)
			blocks++
		}
		in.endLine()
	}
	in.checkTotal(stated, "NumHardRectilinearBlocks", blocks)
	in.checkTotal(stated, "NumTerminals", len(c.nodes)-blocks)
}

// readCorners returns the size of their bounding box.
func readCorners(in *input) geom.Point {
	offset := in.Offset
	count := in.count()
	var corners lefdef.Polygon
	for len(corners) < count && in.Err() == nil {
		in.expect("(")
		x := in.coordinate("an x")
		in.expect(",")
		corners = append(corners, lefdef.Point{X: x, Y: in.coordinate("a y")})
		in.expect(")")
	}
	box := geom.Rect(corners.Bounds())
	if box.Empty() {
		in.Failf(offset, "found a block with no area, expected the corners of a rectangle")
	}
	if count > 4 {
		in.Warnings.Addf(offset, "a block of %d corners is taken as its bounding box", count)
	}
	return geom.Point{X: box.Width(), Y: box.Height()}
}

func (c *Circuit) addNode(in *input) *node {
	if first, repeated := c.byName[in.Text]; repeated {
		in.Failf(in.Offset, "found the node %s again, after line %d; remove or rename one", lex.Quote(in.Text), c.nodes[first].line)
	}
	line := int32(in.lines.Line(in.Offset))
	name := in.Name("the name of a node")
	c.byName[name] = int32(len(c.nodes))
	c.nodes = append(c.nodes, node{name: name, line: line})
	return &c.nodes[len(c.nodes)-1]
}

// knownNode steps over the name of a node and returns its index.
func (c *Circuit) knownNode(in *input) (index int32, known bool) {
	if index, known = c.byName[in.Text]; !known {
		in.Expected("a node of " + c.parts.Nodes)
	}
	in.Advance()
	return index, known
}
