package problem

import "fmt"

// Rows describes the rows of standard cells.
type Rows struct {
	// Height is that of one row. With 0 it is the height of most Cells.
	Height int64
	// Margin is how far above and below a macro the flow cuts the rows.
	Margin int64
	// Keep is how many rows each macro leaves uncut above and below itself, so that stacked macros have room for their
	// buffers. It holds only where that takes little of the spare area, and not for macros that have no halo, are
	// wanted at an edge, or whose y coordinate a Tie restricts.
	Keep int64
}

// RowHeight is the height of the rows that the cells stand in, or 0 if there are no cells.
func RowHeight(p *Problem) int64 {
	if len(p.Cells) > 0 && p.Rows != nil && p.Rows.Height > 0 {
		return p.Rows.Height
	}
	// Boyer and Moore's majority vote algorithm finds the height that more than half of the cells have.
	var height, lead int32
	for _, cell := range p.Cells {
		if lead == 0 {
			height = cell.Height
		}
		if cell.Height == height {
			lead++
		} else {
			lead--
		}
	}
	return int64(height)
}

func (p *Problem) validateRows() error {
	const maxKept = 1 << 10
	if r := p.Rows; r != nil && (!allInRange(0, r.Height, r.Margin, r.Keep) || r.Keep > maxKept) {
		return fmt.Errorf("rows %+v: want lengths from 0 to 2^40, and at most %d rows kept", *r, maxKept)
	}
	return nil
}
