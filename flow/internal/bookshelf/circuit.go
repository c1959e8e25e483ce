package bookshelf

import (
	"context"

	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// Circuit is a benchmark without its placement. It does not change once it is read.
type Circuit struct {
	// Library has a site for each size of row, a master for each shape of node, and the warnings about the parts.
	Library *lefdef.Library

	parts  Parts
	nodes  []node
	byName map[string]int32
	nets   []net
	// pins has those of all nets, net by net.
	pins []pin
	rows []lefdef.Row
	// rowHeight is that of the highest row, or 0 without rows.
	rowHeight int64
	core      geom.Rect
	// own has the place of each node in the benchmark's own .pl.
	own                   []place
	masterNames, pinNames []string
}

// Read reads all parts. The outline is for a benchmark that has no rows.
func Read(ctx context.Context, parts Parts, outline Outline) (*Circuit, error) {
	c := &Circuit{parts: parts, byName: map[string]int32{}, Library: &lefdef.Library{
		UnitsPerMicron: unitsPerMicron, Sites: map[string]lefdef.Site{}, Masters: map[string]*lefdef.Master{}, Warnings: parts.warnings,
	}}
	nodeMarks, readNodes := ":", c.readNodes
	if c.hasBlocks() {
		nodeMarks, readNodes = ":(,)", c.readBlocks
	}
	for _, part := range []struct {
		path, marks string
		read        func(*input)
	}{
		{parts.Nodes, nodeMarks, readNodes},
		{parts.Nets, ":", c.readNets},
		{parts.Weights, "", c.readWeights},
		{parts.Rows, ":", c.readRows},
		{parts.PL, ":", c.readOwnPlaces},
	} {
		if part.path == "" {
			continue
		}
		warnings, err := readFile(ctx, part.path, part.marks, part.read)
		if err != nil {
			return nil, err
		}
		c.Library.Warnings = append(c.Library.Warnings, warnings...)
	}
	if err := c.setOutline(outline); err != nil {
		return nil, err
	}
	c.makeMasters()
	return c, ctx.Err()
}

// hasBlocks tells GSRC's floorplanning format from that of the placement benchmarks.
func (c *Circuit) hasBlocks() bool { return Ending(c.parts.Nodes) != ".nodes" }
