package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"dualplace/placer"
	"dualplace/placer/geom"
)

var writers = map[string]func(io.Writer, ...Scene) error{"png": WritePNG, "svg": WriteSVG, "html": WriteHTML}

func shapesOf[T any](t interface{ Fatal(...any) }, scenes ...Scene) (d *drawing, shapes []T) {
	d, err := compose(scenes)
	if err != nil {
		t.Fatal(err)
	}
	for _, shape := range d.shapes {
		if s, ok := shape.(T); ok {
			shapes = append(shapes, s)
		}
	}
	return d, shapes
}

// anyScene has macros of any name and shape, which may overlap, stick out of the die or have no place.
func anyScene(t *rapid.T) Scene {
	length := rapid.Int64Range(1, 1000)
	name := rapid.OneOf(rapid.StringMatching(`([a-c]{1,9}\[\d\][/._]){0,5}m\d{1,3}`), rapid.String(), rapid.SampledFrom(awkwardNames))
	p := &placer.Problem{Core: geom.Rect{X1: length.Draw(t, "width"), Y1: length.Draw(t, "height")}}
	s := Scene{Problem: p, Title: name.Draw(t, "title"), Figures: []Figure{{name.Draw(t, "figure"), name.Draw(t, "value")}}}
	for i := range rapid.IntRange(0, 30).Draw(t, "macros") {
		p.Macros = append(p.Macros, placer.Macro{
			Name: name.Draw(t, "name"), Size: geom.Point{X: length.Draw(t, "w") / 4, Y: length.Draw(t, "h") / 4},
		})
		orient := geom.Orient(rapid.IntRange(0, 7).Draw(t, "orient"))
		s.Placements = append(s.Placements, geom.Placement{X: length.Draw(t, "x") - 99, Y: length.Draw(t, "y") - 99, Orient: orient})
		s.Unplaced = append(s.Unplaced, rapid.IntRange(0, 5).Draw(t, "unplaced") == 5)
		if rapid.Bool().Draw(t, "at fault") {
			s.Violations = append(s.Violations, Violation{Message: name.Draw(t, "message"), Macros: []int{i}})
		}
	}
	return s
}

func TestTextCanBeReadAndNeverCollides(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		must(t, seed.Set("1"))
	}
	rapid.Check(t, func(t *rapid.T) {
		scenes := rapid.SliceOfN(rapid.Custom(anyScene), 1, 4).Draw(t, "scenes")
		d, texts := shapesOf[text](t, scenes...)
		for i, a := range texts {
			at := a.bounds()
			if a.size < smallestLabel || at.x0 < 0 || at.y0 < 0 || at.x1 > d.width || at.y1 > d.height {
				t.Fatalf("%q at %v, size %g, is too small or cut off", a.words, at, a.size)
			}
			for _, b := range texts[:i] {
				if at.overlaps(b.bounds()) {
					t.Fatalf("%q at %v collides with %q at %v", a.words, at, b.words, b.bounds())
				}
			}
		}
		if err := WriteHTML(io.Discard, scenes...); err != nil {
			t.Fatal(err)
		}
	})
}

func TestSmallMacrosGetShortLabelsThatTellThemApart(t *testing.T) {
	s := chip(400, 0)
	p := newPlan(&s)
	for _, f := range p.families {
		seen := map[string]bool{}
		for _, member := range f.members {
			l, _, ok := pickLabel(p.macros[member].labels, 900/float64(p.bounds.Width()))
			words := strings.Join(l.Lines, "")
			if !ok || seen[words] {
				t.Fatalf("%s has the label %q, shown: %v", s.Problem.Macros[member].Name, words, ok)
			}
			seen[words] = true
		}
	}
}

func TestColoursFollowTheHierarchy(t *testing.T) {
	manyKinds := strings.Fields("link_1 link_2 link_3 a b c d e f g h i j")
	for _, c := range []struct{ names, want []string }{
		{[]string{`top/l2/way\[0\]/ram`, `top/l2/way\[1\]/ram`, "top/cpu/tags/lo", "top/cpu/tags/hi"}, []string{"cpu/tags", "l2/way[*]"}},
		{[]string{"mem.bank0.a", "mem.bank0.b", "mem.bank1.a"}, []string{"bank*"}},
		{[]string{"sram1", "sram2", "pll"}, []string{"sram*", "pll"}},
		{manyKinds, strings.Fields("link_* others")},
	} {
		s := chip(len(c.names), 0)
		for i, name := range c.names {
			s.Problem.Macros[i].Name = name
		}
		if got := mapSlice(newPlan(&s).families, func(f family) string { return f.name }); !slices.Equal(got, c.want) {
			t.Errorf("%q: got the families %q, want %q", c.names, got, c.want)
		}
	}
}

func TestPinMarksTurnWithTheMacro(t *testing.T) {
	for orient := geom.N; orient <= geom.E; orient++ {
		s := chip(1, 0)
		s.Placements[0].Orient = orient
		s.Problem.Nets = []placer.Net{{Pins: []placer.Pin{{On: placer.OnMacro, Y: 12_000}}}}
		p := newPlan(&s)
		view := panel{drawing: &drawing{}, plan: p, view: p.bounds, scale: 0.01}
		view.drawMacros()
		pin := orient.Offset(geom.Point{Y: 12_000}, s.Problem.Macros[0].Size)
		at := view.box(pointBox(geom.Point{X: s.Placements[0].X + pin.X, Y: s.Placements[0].Y + pin.Y})).atLeast(1)
		marks := view.shapes[len(view.shapes)-1].(path).polygons
		if len(marks) != 1 || !at.overlaps(box{marks[0][0].x, marks[0][0].y, marks[0][2].x, marks[0][2].y}) {
			t.Errorf("%v: the pin is at %v, the marks at %v", orient, at, marks)
		}
	}
}

func TestCheckImageMarksEachViolation(t *testing.T) {
	s := faulty()
	picture, err := png.Decode(bytes.NewReader(written(t, WritePNG, s)))
	must(t, err)
	_, paths := shapesOf[path](t, s)
	marks := slices.DeleteFunc(paths, func(p path) bool { return p.stroke != violationInk })
	if len(marks) != len(s.Violations)+1 {
		t.Fatalf("got %d marks for %d violations and the legend", len(marks), len(s.Violations))
	}
	for _, mark := range marks {
		left, right := mark.polygons[0][3], mark.polygons[0][2]
		got := color.NRGBAModel.Convert(picture.At(int((left.x+right.x)/2*pngScale), int(left.y*pngScale)))
		if c := got.(color.NRGBA); c.R < 180 || c.G > 90 || c.B > 90 {
			t.Errorf("the mark at %v is painted %v", left, got)
		}
	}
}

func TestUnplacedMacrosStandApartBesideTheDie(t *testing.T) {
	s := chip(50, 0)
	s.Unplaced = slices.Repeat([]bool{true}, 50)
	p := newPlan(&s)
	for i, m := range p.macros {
		covers := func(other macro) bool { return other.outline.Overlaps(m.outline) }
		if m.outline.X0 <= s.Die[1].X || !p.bounds.Contains(m.outline) || slices.ContainsFunc(p.macros[:i], covers) {
			t.Errorf("macro %d is drawn at %v", i, m.outline)
		}
	}
}

func TestAwkwardNamesStayTextInSVG(t *testing.T) {
	decoder := xml.NewDecoder(bytes.NewReader(written(t, WriteSVG, awkward(chip(12, 20)))))
	var words []string
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		must(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "rect", "path", "text", "image"}, token.Name.Local) {
				t.Errorf("a name became the element %s", token.Name.Local)
			}
		case xml.CharData:
			words = append(words, string(token))
		}
	}
	for _, name := range awkwardNames {
		if !slices.Contains(words, readable(name)) {
			t.Errorf("%q is missing", name)
		}
	}
	if got, want := readable("caf\xe9\x00\u202eé"), `caf\xe9\x00\u{202e}é`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAwkwardNamesCannotEndTheReportsScripts(t *testing.T) {
	page := written(t, WriteHTML, awkward(chip(12, 20)))
	if !utf8.Valid(page) || bytes.Count(page, []byte("<script")) != 2 || bytes.Count(page, []byte("</script")) != 2 {
		t.Error("a name reached the page unescaped")
	}
}

func TestSameScenesGiveSameBytes(t *testing.T) {
	for format, write := range writers {
		first := written(t, write, recorded(awkward(chip(40, 20))))
		if !bytes.Equal(first, written(t, write, recorded(awkward(chip(40, 20))))) {
			t.Errorf("%s differs from one run to the next", format)
		}
	}
}

func TestLargeSweepDrawsTheBestAndRanksAll(t *testing.T) {
	scenes := slices.Repeat([]Scene{chip(4, 20)}, 30)
	_, texts := shapesOf[text](t, scenes...)
	if !slices.ContainsFunc(texts, func(t text) bool { return t.words == fmt.Sprintf("The best %d of 30 placements", maxPanels) }) {
		t.Error("the image does not say that it leaves placements out")
	}
	plans, err := newPlans(scenes)
	must(t, err)
	if data := newPageData(scenes, plans); len(data.Ranking) != 30 || len(data.Scenes) != maxPanels {
		t.Errorf("the report ranks %d and draws %d", len(data.Ranking), len(data.Scenes))
	}
}

func TestReportDoesNotGrowWithTheCells(t *testing.T) {
	small, large := written(t, WriteHTML, chip(10, cloudCells/10)), written(t, WriteHTML, chip(10, cloudCells/2))
	if len(large) > len(small)*21/20 {
		t.Errorf("five times the cells take the report from %d to %d bytes", len(small), len(large))
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestFailuresAreReported(t *testing.T) {
	for format, write := range writers {
		if err := write(fullDisk{}, chip(1, 0)); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s on a full disk: got %v", format, err)
		}
		if write(io.Discard) == nil || write(io.Discard, Scene{Problem: chip(1, 0).Problem}) == nil {
			t.Errorf("%s: no error for a scene that is missing or has no placements", format)
		}
	}
}

func BenchmarkLargeChip(b *testing.B) {
	s := recorded(chip(1330, 677))
	for _, format := range []string{"png", "svg", "html"} {
		b.Run(format, func(b *testing.B) {
			b.ReportAllocs()
			size := 0
			for b.Loop() {
				size = len(written(b, writers[format], s))
			}
			b.ReportMetric(float64(size)/1e6, "MB/file")
		})
	}
}
