package report

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dualplace/internal/circuit"
	"dualplace/placer/geom"
)

func timed(s Scene) Scene {
	core := s.Problem.Core
	s.Slacks = []float64{-120.4, 300, math.Inf(1)}
	s.Estimate.Timing = &circuit.Timing{Clock: 1000, Endpoints: 5}
	circuit.DetailsOf(s.Estimate.Timing).Paths = []circuit.Path{
		{From: "ram/Q", To: "alu/sum/D", Slack: -120.4, Points: []geom.Point{{X: core.X0, Y: core.Y0}, {X: core.X1, Y: core.Y1}}},
		{From: "in", To: "out", Slack: math.NaN()},
	}
	return s
}

func TestOnlyATimedReportHasSlacksAndPaths(t *testing.T) {
	const slacks, path = `"slacks":[-120,300,null,null]`, `"from":"ram/Q","to":"alu/sum/D","slack":-120`
	if page := string(written(t, WriteHTML, timed(chip(4, 20)))); !strings.Contains(page, slacks) || !strings.Contains(page, path) {
		t.Error("the page lacks the slacks or the path")
	}
	if strings.Contains(string(written(t, WriteHTML, chip(4, 20))), `"timing":`) {
		t.Error("a design that is not timed has timing")
	}
}

func TestSlackAndPathsCanBeSwitchedInABrowser(t *testing.T) {
	b := startBrowser(t)
	file := filepath.Join(t.TempDir(), "report.html")
	must(t, os.WriteFile(file, written(t, WriteHTML, timed(chip(12, 20))), 0o600))
	b.open(t, file)
	b.want("#timing", "−120 ps", "300 ps", "from ram/Q")
	b.wantRepaint(floor, "choosing a path", func() { b.click("#paths button:last-child") })
	b.wantRepaint(floor, "giving up the choice", func() { b.click("#paths button:last-child") })
	b.wantRepaint(floor, "hiding the paths", func() { b.click("input[value=paths]") })
	b.wantRepaint(floor, "colouring by hierarchy", func() { b.click("input[value=slack]") })
}
