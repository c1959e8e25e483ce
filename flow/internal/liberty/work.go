package liberty

import "dualplace/internal/lex"

// With buses, ranges and truth tables, a short text can cause much work. Work is counted in units of about ten nanoseconds.
const (
	// All cells that are read share a budget: baseWork, plus workPerByte for each byte of their text.
	baseWork    = 1 << 26
	workPerByte = 16
	// bitCost is the work of naming one bit of a bus, and arcCost that of making one arc.
	bitCost = 96
	arcCost = 16
)

// spend takes work from the budget, and reports whether reading may go on. If not, the error points at offset.
func (r *cellReader) spend(offset, work int) bool {
	if r.Err() == nil && (r.workLeft.Add(-int64(work)) < 0 || r.ctx.Err() != nil) {
		r.Failf(offset, "found more bits of buses, arcs and rows of functions than the limit of work allows, at the cell %s; "+
			"look for a group that is repeated", lex.Quote(r.cell.Name))
	}
	return r.Err() == nil
}
