package lefdef

import (
	"errors"
	"flag"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// TestMain seeds the property tests; -rapid.seed overrides it.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	m.Run()
}

func written(t testing.TB, d *Design, moves ...Move) string {
	t.Helper()
	var text strings.Builder
	if err := d.Write(&text, moves); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestOnlyThePlacementClauseChanges(t *testing.T) {
	const head, tail = "COMPONENTS 2 ;\n\t- a m ;\n\t- b m", "\nEND COMPONENTS\nEND DESIGN"
	for before, after := range map[string]string{
		" ;":                                    " + FIXED ( 7 -8 ) FN ;",
		";":                                     " + FIXED ( 7 -8 ) FN;",
		" # why ;\r\n ;":                        " + FIXED ( 7 -8 ) FN # why ;\r\n ;",
		"\n + HALO 1 2 3 4\n ;":                 "\n + HALO 1 2 3 4 + FIXED ( 7 -8 ) FN\n ;",
		" + UNPLACED + WEIGHT 2 ;":              " + FIXED ( 7 -8 ) FN + WEIGHT 2 ;",
		" + UNPLACED ( 0 0 ) N ;":               " + FIXED ( 7 -8 ) FN ;",
		" + SOURCE USER + cover (1.5 2)s;":      " + SOURCE USER + FIXED ( 7 -8 ) FN;",
		" + PLACED\t( 1 # x\n  2 )\nN  ;":       " + FIXED\t( 7 # x\n  -8 )\nFN  ;",
		" + PLACED (# x\n1 2 ) N ;":             " + FIXED ( # x\n7 -8 ) FN ;",
		` + PROPERTY p "+ PLACED ( 1 2 ) N" ;`:  ` + PROPERTY p "+ PLACED ( 1 2 ) N" + FIXED ( 7 -8 ) FN ;`,
		" + FOREIGN f ( 1 2 ) N + UNPLACED\n ;": " + FOREIGN f ( 1 2 ) N + FIXED ( 7 -8 ) FN\n ;",
	} {
		equal(t, before, written(t, mustDEF(t, head+before+tail), Move{1, Point{7, -8}, FN}), head+after+tail)
	}
}

func TestTheCopyKeepsTheFilesEncoding(t *testing.T) {
	before, after := sample(t, "design.def"), edited(t, "design.def", "PLACED ( 10.6 20 ) FW", "FIXED ( 1 2 ) S")
	for name, save := range encodings {
		d := mustDEF(t, save(before))
		equal(t, name, written(t, d), save(before))
		equal(t, name, written(t, d, Move{2, Point{1, 2}, S}), save(after))
	}
	equal(t, "gzip", written(t, mustDEF(t, gzipped(before))), before)
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	text := sample(t, "design.def")
	coordinate := rapid.Int64Range(-math.MaxInt32, math.MaxInt32)
	rapid.Check(t, func(rt *rapid.T) {
		want := mustDEF(t, text)
		var moves []Move
		for _, i := range rapid.SliceOfDistinct(rapid.IntRange(0, 3), rapid.ID).Draw(rt, "moved") {
			move := Move{i, Point{coordinate.Draw(rt, "x"), coordinate.Draw(rt, "y")}, Orient(rapid.Uint8Max(7).Draw(rt, "orient"))}
			moves = append(moves, move)
			c := &want.Components[i]
			c.Status, c.At, c.Orient = Fixed, move.At, move.Orient
		}
		given := slices.Clone(moves)
		output := written(t, mustDEF(t, text), moves...)
		equal(t, "design", meaning(t, mustDEF(t, output)), meaning(t, want))
		equal(t, "lines", strings.Count(output, "\n"), strings.Count(text, "\n"))
		equal(t, "the caller's moves", moves, given)
	})
}

func TestAFaultyMoveWritesNothing(t *testing.T) {
	d := mustDEF(t, sample(t, "design.def"))
	for want, moves := range map[string][]Move{
		"component 4 of 4":  {{}, {Component: 4}},
		"component -1 of 4": {{Component: None}},
		"moved twice":       {{}, {Component: 1}, {}},
		"Orient(8)":         {{Orient: 8}},
		"past the limit":    {{At: Point{0, math.MinInt64}}},
	} {
		var text strings.Builder
		saysThat(t, d.Write(&text, moves), want)
		equal(t, "output", text.String(), "")
	}
	saysThat(t, new(Design).Write(nil, nil), "only a design from ReadDEF")
}

func TestAFailedWriteIsReported(t *testing.T) {
	closed, err := os.Create(saved(t, ""))
	if err != nil || closed.Close() != nil {
		t.Fatal("cannot make a closed file:", err)
	}
	equal(t, "is ErrClosed", errors.Is(mustDEF(t, sample(t, "design.def")).Write(closed, nil), os.ErrClosed), true)
}
