package report

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"dualplace/internal/circuit"
)

func TestAClickOnThePlotShowsThatFloorplan(t *testing.T) {
	b := startBrowser(t)
	// There are more points than a comparison would draw.
	points := make([]Point, maxPanels+2)
	for i := range points {
		wire := float64(900 - 50*i)
		points[i] = Point{timed(chip(4+i, 20)), float64(1000 + 100*i), []Measure{{"wirelength um", fmt.Sprint(wire), wire}, {"overflow", "0", 0}}, i > 0, i == 1}
		circuit.DetailsOf(points[i].Estimate.Timing).Paths[0].From = fmt.Sprint("start", i)
		points[i].Name = fmt.Sprint("size number ", i)
	}
	var page bytes.Buffer
	file := filepath.Join(t.TempDir(), "trade.html")
	must(t, WriteTrade(&page, points))
	must(t, os.WriteFile(file, page.Bytes(), 0o600))
	b.open(t, file)
	b.want("#subtitle", "size number 1")
	const shown = ".panel:not([hidden]) " + floor
	b.wantRepaint(shown, "a click on a point", func() { b.click(`#trade .point[data-index="7"]`) })
	b.want("#subtitle", "size number 7")
	b.want("#paths", "from start7")
	if paths := b.eval(`document.querySelectorAll("#paths button").length`); paths != 2.0 {
		t.Errorf("%v paths are listed, but the size on display has 2", paths)
	}
	if panels := b.eval(`document.querySelectorAll(".panel:not([hidden])").length`); panels != 1.0 {
		t.Errorf("%v floorplans are shown", panels)
	}
}
