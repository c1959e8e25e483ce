package scene

import (
	"fmt"

	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/report"
)

// Measures are the figures of one core that the size command lists in its table, and the report plots against its area.
func Measures(c outcome.CoreSize) []report.Measure {
	e := c.Estimate
	if e == nil {
		return nil
	}
	measure := func(name, format string, value float64) report.Measure {
		return report.Measure{Name: name, Text: fmt.Sprintf(format, value), Value: value}
	}
	measures := []report.Measure{
		measure("wirelength um", "%.0f", e.Wirelength), measure("congestion", "%.2f", e.Congestion), measure("overflow", "%.0f", e.Overflow),
	}
	if e.Timing != nil {
		measures = append(measures, measure("period ps", "%.0f", e.Timing.Period))
	}
	return measures
}

// OfSize is a point of the plot of all cores that were tried. The outcome is the placement in that core.
func OfSize(o *outcome.Outcome, name string, size outcome.CoreSize, passes bool) report.Point {
	scene := sceneOf(o)
	scene.Name = name
	return report.Point{Scene: scene, Area: size.Area, Measures: Measures(size), Passes: passes, Chosen: size.Chosen}
}
