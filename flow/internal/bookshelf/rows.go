package bookshelf

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"dualplace/internal/lex"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// Outline is the core of a benchmark without rows. At most one of its fields may be given.
type Outline struct {
	// Size is zero if none is given.
	Size lefdef.Vector
	// WhiteSpace asks for a square that is larger than the nodes' area by this share of it.
	WhiteSpace *float64
}

// readRows reads the blocks from "CoreRow Horizontal" to "End".
func (c *Circuit) readRows(in *input) {
	stated := in.totals("NumRows")
	count := 0
	for ; in.Kind != lex.EOF; count++ {
		c.readRow(in)
	}
	in.checkTotal(stated, "NumRows", count)
	if c.core.Empty() {
		in.Failf(0, "found no row with sites, expected a CoreRow")
	}
}

func (c *Circuit) readRow(in *input) {
	start := in.Offset
	in.ExpectKeyword("CoreRow")
	in.expect("Horizontal")
	var y, height, width, spacing int64
	var hasY bool
	var subrows []lefdef.Row
	for in.Err() == nil && !in.AcceptKeyword("End") {
		switch {
		case in.acceptKey("Coordinate"):
			y, hasY = in.coordinate("a y"), true
		case in.acceptKey("Height"):
			height = in.length("a height")
		case in.acceptKey("Sitewidth"):
			width = in.length("a width")
		case in.acceptKey("Sitespacing"):
			spacing = in.length("a distance")
		case in.acceptKey("Siteorient"), in.acceptKey("Sitesymmetry"):
			in.need("a value")
			in.Advance()
		case in.acceptKey("SubrowOrigin"):
			x := in.coordinate("an x")
			in.expect("NumSites")
			in.expect(":")
			subrows = append(subrows, lefdef.Row{At: lefdef.Point{X: x}, CountX: int64(in.count()), CountY: 1})
		default:
			in.Expected("Coordinate, Height, Sitewidth, Sitespacing, Siteorient, Sitesymmetry, SubrowOrigin or End")
		}
	}
	spacing = cmp.Or(spacing, width)
	if !hasY || height == 0 || spacing == 0 || subrows == nil {
		in.Failf(start, "found an incomplete row, expected a Coordinate, a SubrowOrigin, and a Height and a Sitespacing above 0")
	}
	size := geom.Point{X: spacing, Y: height}
	c.Library.Sites[sizeName(size)] = lefdef.Site{Class: "CORE", Size: toMicrons(size)}
	c.rowHeight = max(c.rowHeight, height)
	for _, row := range subrows {
		row.Name, row.Site = "row"+strconv.Itoa(len(c.rows)), sizeName(size)
		row.At.Y, row.Step.X, row.Line = y, spacing, in.lines.Line(start)
		box := geom.Rect{X0: row.At.X, Y0: y, X1: row.At.X + row.CountX*spacing, Y1: y + height}
		if max(box.X1, box.Y1) > toUnits(lex.MaxMicrons) {
			in.Failf(start, "found a row that ends past %d, expected one within that limit", lex.MaxMicrons)
		}
		if box.Empty() {
			continue
		}
		if c.rows == nil {
			c.core = box
		}
		c.rows, c.core = append(c.rows, row), c.core.Union(box)
	}
}

// acceptKey steps over a keyword and its colon.
func (in *input) acceptKey(keyword string) bool {
	found := in.AcceptKeyword(keyword)
	if found {
		in.expect(":")
	}
	return found
}

// setOutline gives a core to a benchmark without rows.
func (c *Circuit) setOutline(o Outline) error {
	switch hasSize := o.Size != (lefdef.Vector{}); {
	case c.rows != nil && (hasSize || o.WhiteSpace != nil):
		return fmt.Errorf("%s gives the core; leave out --outline and --white-space", c.parts.Rows)
	case c.rows != nil:
		return nil
	case hasSize == (o.WhiteSpace != nil):
		return fmt.Errorf("%s has no rows; give either --outline WIDTH,HEIGHT or a share such as --white-space 0.15", c.parts.Main)
	case !hasSize:
		area := 0.0
		for _, n := range c.nodes {
			if !n.terminal {
				area += float64(n.size.X) * float64(n.size.Y)
			}
		}
		side := lefdef.Microns(math.Sqrt(area*(1+*o.WhiteSpace)) / unitsPerMicron)
		o.Size = lefdef.Vector{X: side, Y: side}
	}
	size := o.Size.Units(unitsPerMicron)
	c.core = geom.Rect{X1: size.X, Y1: size.Y}
	if c.core.Empty() || max(o.Size.X, o.Size.Y) > lex.MaxMicrons {
		return fmt.Errorf("%s: found an outline of %g by %g, expected sides above 0 and up to %d", c.parts.Main, o.Size.X, o.Size.Y, lex.MaxMicrons)
	}
	return nil
}
