package liberty

import "dualplace/internal/lex"

// Buses, ranges and truth tables make much work of little text. It is counted in units of about ten nanoseconds.
const (
	// The cells that are read may take freeWork together, and workPerByte for each byte of their text.
	freeWork, workPerByte = 1 << 26, 16
	bitCost, arcCost      = 96, 16
)

// spend reports whether the reading may go on to so much work, for the statement at offset.
func (r *cellReader) spend(offset, work int) bool {
	if r.Err() == nil && (r.workLeft.Add(-int64(work)) < 0 || r.ctx.Err() != nil) {
		r.Failf(offset, "found more bits of buses, arcs and rows of functions than the limit of work allows, at the cell %s; "+
			"look for a group that is repeated", lex.Quote(r.cell.Name))
	}
	return r.Err() == nil
}
