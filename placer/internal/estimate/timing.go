package estimate

import (
	"context"

	"dualplace/internal/circuit"
	"dualplace/placer/internal/netlist"
)

// shownPaths is how many of the worst paths an Estimate has.
const shownPaths = 10

// describeTiming has the mean figures of some layouts of the flat level, and the paths of the first. It is nil
// for a problem that has no Timing, or if ctx ends.
func (e *Estimator) describeTiming(ctx context.Context, layouts []*netlist.Layout) *circuit.Timing {
	if e.TimingGraph() == nil {
		return nil
	}
	timer := e.timer()
	timer.Update(layouts[0], nil)
	report := timer.Report(shownPaths)
	for _, l := range layouts[1:] {
		if ctx.Err() != nil {
			return nil
		}
		f := timer.Update(l, nil)
		report.Period += f.Period
		report.WNS += f.WNS
		report.TNS += f.TNS
		report.Violations += f.Violations
	}
	count := float64(len(layouts))
	report.Period /= count
	report.WNS /= count
	report.TNS /= count
	// The mean is rounded up, so that no violation is hidden.
	report.Violations = (report.Violations + len(layouts) - 1) / len(layouts)
	return report
}
