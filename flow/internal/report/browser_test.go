package report

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dualplace/placer"
)

const floor, overlay = ".view canvas:first-child", ".view canvas:last-child"

func TestReportInABrowser(t *testing.T) {
	b := startBrowser(t)
	run := recorded(chip(1000, 20))
	for _, c := range []struct {
		name   string
		scenes []Scene
		drive  func(*browser)
	}{
		{"zoom and pan", []Scene{run}, zoomAndPan},
		{"search, hover and click", []Scene{run}, searchHoverAndClick},
		{"layers", []Scene{run}, switchLayers},
		{"replay", []Scene{run}, replay},
		{"awkward names", []Scene{awkward(chip(12, 20))}, readAwkwardNames},
		{"violations", []Scene{faulty()}, visitViolations},
		{"comparison", []Scene{recorded(chip(12, 20)), faulty()}, compare},
		{"empty design", []Scene{{Problem: &placer.Problem{}}}, func(b *browser) { b.want("#zoom", "100%") }},
	} {
		t.Run(c.name, func(t *testing.T) {
			file := filepath.Join(t.TempDir(), "report.html")
			must(t, os.WriteFile(file, written(t, WriteHTML, c.scenes...), 0o600))
			b.open(t, file)
			c.drive(b)
		})
	}
}

func written(t testing.TB, write func(io.Writer, ...Scene) error, scenes ...Scene) []byte {
	t.Helper()
	var out bytes.Buffer
	must(t, write(&out, scenes...))
	return out.Bytes()
}

func (b *browser) want(selector string, parts ...string) {
	b.t.Helper()
	shown := b.text(selector)
	for _, part := range parts {
		if !strings.Contains(shown, part) {
			b.t.Errorf("%s shows %q, without %q", selector, shown, part)
		}
	}
}

func (b *browser) wantRepaint(canvas, after string, act func()) {
	b.t.Helper()
	before := b.pixels(canvas)
	act()
	if b.pixels(canvas) == before {
		b.t.Errorf("%s is the same after %s", canvas, after)
	}
}

// dieAt reads, in microns, the point of the die that is under a point of the screen.
func (b *browser) dieAt(at point) (die point) {
	b.t.Helper()
	b.hover(point{at.x + 1, at.y})
	b.hover(at)
	_, err := fmt.Sscanf(b.text("#pointer"), "x %f, y %f", &die.x, &die.y)
	must(b.t, err)
	return die
}

func zoomAndPan(b *browser) {
	b.want("header", "chip", "placed.def", "Wirelength", "1.23 m")
	whole, from, to := b.pixels(floor), b.spot(floor, 0.4, 0.3), b.spot(floor, 0.6, 0.5)
	grabbed := b.dieAt(from)
	wantUnder := func(at point, after string) {
		if now := b.dieAt(at); math.Hypot(now.x-grabbed.x, now.y-grabbed.y) > 1 {
			b.t.Errorf("after %s the pointer is over %v, not %v", after, now, grabbed)
		}
	}
	b.wantRepaint(floor, "a scroll", func() { b.scroll(from, -240) })
	b.want("#zoom", "182%")
	wantUnder(from, "a scroll")
	b.wantRepaint(floor, "a drag", func() { b.drag(from, to) })
	wantUnder(to, "a drag")
	if b.text("#selection") != "" {
		b.t.Error("a drag selected a macro")
	}
	b.click("#fit")
	if b.pixels(floor) != whole {
		b.t.Error("Fit does not bring back the first view")
	}
}

func searchHoverAndClick(b *browser) {
	b.wantRepaint(floor, "a search", func() { b.search("ICACHE bank[1*].way[2]") })
	b.want("#found", "11 found")
	b.search("no such macro")
	b.want("#found", "Nothing found")
	b.search(`bank\[0\].way\[1\]`)
	b.want("#found", "1 found")
	b.press("Enter")
	b.want("#details", `bank\[0\].way\[1\]`)
	b.press("Escape")

	b.wantRepaint(overlay, "a hover", func() { b.hover(b.spot(floor, 0.5, 0.5)) })
	b.want("#tooltip", `soc/icache/bank\[0\].way\[1\]/ram`, "ram_256x16", "x 110, y 10 µm · FN")
	b.wantRepaint(overlay, "a click", func() { b.click(floor) })
	b.want("#links", "way[0]", "way[2]", "via 2 cells", "IO data[*], 16 pins")
	b.click("#links .item")
	if strings.Contains(b.text("#details"), `way\[1\]`) {
		b.t.Error("a click on a connection does not lead to the other macro")
	}
	b.click("#families .item")
	b.want("#found", "334 found")
}

func switchLayers(b *browser) {
	for _, toggle := range []string{"cells", "halos", "pins"} {
		b.wantRepaint(floor, "hiding "+toggle, func() { b.click("input[value=" + toggle + "]") })
	}
	for layer, unit := range map[string]string{"density": "% full", "congestion": "µm/µm²", "prices": "price", "'tracks of m2'": "% of the tracks"} {
		b.wantRepaint(floor, "choosing "+layer, func() { b.click("input[value=" + layer + "]") })
		b.hover(b.spot(floor, 0.5, 0.5))
		b.want("#scale", unit)
		b.want("#pointer", unit)
	}
}

func replay(b *browser) {
	result, start := b.pixels(floor), b.spot("#slider", 0.002, 0.5)
	b.want("#replay", "result")
	b.wantRepaint("#overlap-curve", "a move of the slider", func() { b.drag(start, start) })
	b.want("#replay", "spread", "1.000 mm", "100%")
	b.wantRepaint(floor, "a move of the slider", func() { b.drag(start, b.spot("#slider", 0.9, 0.5)) })
	b.want("#replay", "prices", "3.890 mm", "5.56%")
	b.click("#play")
	b.eval(`new Promise(done => setInterval(() => document.getElementById("play").textContent === "Play" && done(), 20))`)
	b.want("#replay", "result")
	if b.pixels(floor) != result {
		b.t.Error("the replay does not end on the result")
	}
}

func readAwkwardNames(b *browser) {
	b.want("h1", "</title>"+awkwardNames[0])
	for _, name := range awkwardNames {
		b.search(readable(name))
		b.press("Enter")
		b.hover(b.spot(floor, 0.5, 0.49))
		b.hover(b.spot(floor, 0.5, 0.5))
		for _, selector := range []string{"#details", "#tooltip", "#violations", "#figures"} {
			b.want(selector, readable(name))
		}
	}
	if b.eval(`window.ran !== undefined || document.images.length > 0 || document.scripts.length !== 2`).(bool) {
		b.t.Error("a name became markup")
	}
}

func visitViolations(b *browser) {
	b.want("#violations", "two memories overlap", "a memory has no place")
	b.click("#violations .item:last-child")
	b.hover(b.spot(floor, 0.5, 0.5))
	b.want("#tooltip", `bank\[1\].way\[1\]`, "not placed", "a memory has no place")
	b.wantRepaint(floor, "hiding violations", func() { b.click("input[value=violations]") })
}

func compare(b *browser) {
	const second = ".panel:last-child "
	b.want("#ranking", "1. placed.def", "2. placed.def", "Wirelength", "1.23 m")
	b.wantRepaint(second+floor, "a zoom of the first panel", func() { b.scroll(b.spot(floor, 0.5, 0.5), -120) })
	b.wantRepaint(second+overlay, "a choice of macro", func() {
		b.search("bank[2].way[0]")
		b.press("Enter")
	})
	b.click("#ranking tbody tr:last-child input")
	if b.text(second+".caption") != "" {
		b.t.Error("the second placement cannot be hidden")
	}
}
