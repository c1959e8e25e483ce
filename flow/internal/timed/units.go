package timed

import (
	"fmt"
	"slices"
)

// unitsWarning is empty unless the first library, in whose units the constraints are read, has other units than the
// standard cells' library, for which they were most likely written.
func (c *circuitBuilder) unitsWarning() string {
	uses := make([]int, len(c.Cells))
	for _, instance := range c.Instances {
		if cell := instance.Cell; cell >= 0 && !c.Masters[cell].IsMacro && len(c.Cells[cell].Arcs) > 0 {
			uses[cell]++
		}
	}
	if len(uses) == 0 || slices.Max(uses) == 0 {
		return ""
	}
	first := c.liberty.Units
	common, path := c.liberty.UnitsOf(c.Cells[slices.Index(uses, slices.Max(uses))].Name)
	if common.Time == first.Time && common.Capacitance == first.Capacitance {
		return ""
	}
	return fmt.Sprintf("the constraints are read in the units of the first Liberty file, %g ps and %g fF, but the standard cells of %s have %g ps and %g fF; "+
		"give that file first, or begin the constraints with set_cmd_units", first.Time, first.Capacitance, path, common.Time, common.Capacitance)
}
