package flow_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"dualplace/flow"
)

// benchmark has a core of 100 by 100, a pad at its left edge, a chain of 20 cells, and two macros of which "rom" is fixed.
func benchmark(t *testing.T) *trial {
	t.Helper()
	r := &trial{t: t, folder: t.TempDir()}
	nodes, nets, rows := "pad 1 1 terminal\nram 30 20\nrom 20 30 terminal\n", "NetDegree : 3\npad\nram\nrom\n", ""
	previous := "ram"
	for i := range 20 {
		nodes += fmt.Sprintf("c%d 4 10\n", i)
		nets += fmt.Sprintf("NetDegree : 2\n%s O\nc%d I\n", previous, i)
		previous = fmt.Sprint("c", i)
	}
	for y := 0; y < 100; y += 10 {
		rows += fmt.Sprintf("CoreRow Horizontal\nCoordinate : %d\nHeight : 10\nSitewidth : 1\nSubrowOrigin : 0 NumSites : 100\nEnd\n", y)
	}
	r.write("t.nodes", nodes)
	r.write("t.nets", nets)
	r.write("t.scl", rows)
	r.write("t.pl", "pad -1 50 : N\nrom 80 70 : N /FIXED\n")
	aux := r.write("t.aux", "RowBasedPlacement : t.nodes t.nets t.pl t.scl\n")
	r.settings = keys{"bookshelf": aux, "out": r.path("out.pl"), "effort": 1}
	return r
}

func (r *trial) mustPlace(more keys) {
	r.t.Helper()
	if r.run(more); r.err != nil || !r.Legal {
		r.t.Fatalf("place: %v\n%s", r.err, &r.stderr)
	}
}

func TestABenchmarkIsPlacedCheckedRankedAndKept(t *testing.T) {
	r := benchmark(t)
	r.mustPlace(keys{"report": r.path("out.html")})
	placed := r.read("out.pl")
	wantText(t, placed, "\npad -1 50 : N /FIXED\n", "\nrom 80 70 : N /FIXED\n")
	wantCellsSpread(t, placed)

	r.Summary, r.err = flow.Check(t.Context(), r.job(keys{"pl": r.path("out.pl"), "floorplan": r.path("t.pl")}))
	r.wantRules()
	r.Summary, r.err = flow.Check(t.Context(), r.job(keys{"pl": r.write("bad.pl", "ram 60 60\n")}))
	r.wantRules("overlap")

	ranks, err := flow.Eval(t.Context(), r.job(keys{"pl": []string{r.path("t.pl"), r.path("out.pl")}}))
	if err != nil || ranks[1].Rank != 1 {
		t.Errorf("want the placed file first, got %v, %v", ranks, err)
	}

	r.mustPlace(keys{"keep": r.write("kept.pl", "ram 10 45\n")})
	wantText(t, r.read("out.pl"), "\nram 10 45 : N /FIXED\n")

	r.mustPlace(keys{"unfix": "rom"})
	if strings.Contains(r.read("out.pl"), "rom 80 70") {
		t.Error("the freed macro stayed far from its net")
	}

	r.mustPlace(keys{"pl": r.write("fixed.pl", "ram 0 0 : N /FIXED\n")})
	wantCellsSpread(t, r.read("out.pl"))
}

func wantCellsSpread(t *testing.T, pl string) {
	t.Helper()
	cells, places := 0, map[[2]float64]bool{}
	for line := range strings.Lines(pl) {
		var i int
		var x, y float64
		if _, err := fmt.Sscanf(line, "c%d %g %g : N\n", &i, &x, &y); err == nil && x >= 0 && y >= 0 && x <= 96 && y <= 90 {
			cells++
			places[[2]float64{x, y}] = true
		}
	}
	if cells != 20 || len(places) < 5 {
		t.Errorf("want 20 cells spread in the core:\n%s", pl)
	}
}

func TestBlocksGetTheirExactWirelength(t *testing.T) {
	r := &trial{t: t, folder: t.TempDir()}
	r.write("t.nets", "NetDegree : 2\np\nx\n")
	r.write("t.pl", "p 0 0\n")
	blocks := r.write("t.blocks", "x hardrectilinear 4 (0, 0) (0, 6) (8, 6) (8, 0)\np terminal\n")
	r.settings = keys{"bookshelf": blocks, "outline": "20,10", "out": r.path("out.pl.gz"), "effort": 1}
	r.mustPlace(nil)
	if math.Abs(r.Estimate.Wirelength-7) > 0.01 {
		t.Errorf("got %v, want the 4 + 3 from the corner to the block's centre", r.Estimate.Wirelength)
	}
}

func TestSettingsThatDoNotGoWithABenchmarkAreRefused(t *testing.T) {
	r := benchmark(t)
	r.run(keys{"def": "a.def"}).wantError(false, "leave out --lef, --def")
	r.run(keys{"out": r.path("out.def")}).wantError(false, "the result is a .pl")
	r.run(keys{"json": r.path("t.nets")}).wantError(false, "would overwrite the input")
	r.run(keys{"out": r.path("t.pl")}).wantError(false, "would overwrite the input")
	r.run(keys{"bookshelf": r.path("t.scl")}).wantError(false, "expected an .aux")
	r.run(keys{"bookshelf": nil, "white_space": 0.1}).wantError(false, "go with --bookshelf")
	_, r.err = flow.Size(t.Context(), r.job(nil))
	r.wantError(false, "size takes no Bookshelf")
}
