package flow_test

import (
	"compress/gzip"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"dualplace/flow"
)

var wired = plan{floor: rows(0, 0, 100, 100) + tracks, components: rams(4) + "- g INV ;", nets: "- n ( r0 Q ) ( g A ) ( r3 D ) ;\n"}.pulled(2, 0, 50)

func everyOutput(r *trial) keys {
	return keys{
		"json": r.path("out.json"), "image": r.path("out.svg"), "report": r.path("out.html"), "tcl": r.path("out.tcl"),
		"librelane_macros": r.path("out.yaml"), "librelane_cfg": r.path("out.cfg"),
	}
}

func TestPlaceWritesEveryOutputAndNamesIt(t *testing.T) {
	r := wired.setUp(t)
	r.run(everyOutput(r)).wantRules()
	for _, name := range []string{"out.def", "out.json", "out.svg", "out.html", "out.tcl", "out.yaml", "out.cfg"} {
		wantText(t, r.read(name), "r3")
		wantText(t, r.stdout.String(), name)
	}
	var written flow.Summary
	if err := json.Unmarshal([]byte(r.read("out.json")), &written); err != nil {
		t.Fatal(err)
	}
	if written.Components != 5 || written.Macros != 4 || written.Nets != 3 || written.IOPins != 2 || !slices.Equal(written.Instances, r.Instances) {
		t.Errorf("the JSON is %+v", written)
	}
	m := written.Instances[3]
	wantText(t, r.read("out.def"), fmt.Sprintf("- r3 RAM + FIXED ( %d %d ) %s ;", m.X, m.Y, m.Orientation))
	wantText(t, r.read("out.cfg"), fmt.Sprintf("r3 %g %g %s\n", m.XMicrons, m.YMicrons, m.Orientation))
}

func TestOneSeedGivesOneResultWhateverTheThreadsAndOutputs(t *testing.T) {
	procs := runtime.GOMAXPROCS(0)
	r := wired.with(keys{"threads": 1}).place(t)
	first := r.read("out.def")
	r.run(keys{"threads": 16, "report": r.path("out.html")}).wantRules()
	if r.read("out.def") != first || runtime.GOMAXPROCS(0) != procs {
		t.Error("the result or GOMAXPROCS changed")
	}
}

func TestAFailureLeavesOlderOutputsAsTheyWere(t *testing.T) {
	r := wired.with(keys{"halo": 30}).setUp(t)
	r.write("out.def", "older")
	r.write("out.json", "older")
	before := r.files()
	r.run(everyOutput(r)).wantError(true, "cannot fit")
	if r.read("out.def") != "older" || r.read("out.json") != "older" || !slices.Equal(r.files(), before) {
		t.Errorf("files changed: %v", r.files())
	}
	r.run(keys{"json": "-"})
	wantText(t, r.stdout.String(), `"legal": false`, `"error": "the design cannot fit`)
}

// tripwire cancels when a stage is announced.
type tripwire struct {
	stage  string
	cancel context.CancelFunc
}

func (w tripwire) Write(line []byte) (int, error) {
	if strings.Contains(string(line), w.stage) {
		w.cancel()
	}
	return len(line), nil
}

func TestAnInterruptAtAnyStageLeavesNoFile(t *testing.T) {
	for _, stage := range []string{"reading", "checking", "drawing"} {
		r := wired.setUp(t)
		ctx, cancel := context.WithCancel(t.Context())
		job := r.job(everyOutput(r))
		job.Stderr = tripwire{stage, cancel}
		if _, err := flow.Place(ctx, job); !errors.Is(err, context.Canceled) || len(r.files()) != 1 {
			t.Errorf("%s: error %v, files %v", stage, err, r.files())
		}
		cancel()
	}
}

func TestBadOutputPathsAreFoundBeforeAnyWork(t *testing.T) {
	r := wired.setUp(t)
	for want, settings := range map[string]keys{
		"does not exist":            {"report": r.path("missing/out.html")},
		"is a folder":               {"out": r.folder},
		"would overwrite the input": {"json": r.path("in.def")},
		"--out and --tcl both name": {"tcl": r.folder + "/./out.def"},
		".png or .svg":              {"image": r.path("out.jpg")},
		"only --json":               {"out": "-"},
	} {
		r.run(settings).wantError(false, want)
		if r.stderr.Len() > 0 || len(r.files()) != 1 {
			t.Errorf("%s: said %q and left %v", want, &r.stderr, r.files())
		}
	}
}

func TestTheOutputMayBeGzippedOrTheInput(t *testing.T) {
	r := wired.place(t)
	want := r.read("out.def")
	r.run(keys{"out": r.path("out.def.gz")}).wantRules()
	unpacker, err := gzip.NewReader(strings.NewReader(r.read("out.def.gz")))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(unpacker); err != nil || string(got) != want {
		t.Errorf("the gzipped output differs (error %v)", err)
	}
	r.run(keys{"out": r.path("in.def")}).wantRules()
	if r.read("in.def") != want {
		t.Error("the input was not replaced by the result")
	}
}

func TestUntidyFilesGiveTheCleanResult(t *testing.T) {
	want := wired.place(t).Instances
	tech, cells := "../testdata/small/tech.lef", "../testdata/small/cells.lef"
	for name, change := range map[string]func(r *trial) keys{
		"LEFs reversed": func(*trial) keys { return keys{"lef": []string{cells, tech}} },
		"a LEF twice":   func(*trial) keys { return keys{"lef": []string{tech, cells, "../testdata/small/*.lef"}} },
		"Windows": func(r *trial) keys {
			untidy := strings.NewReplacer("\n", "\r\n", " ;", ";", "COMPONENTS 5", "components\t9").Replace(wired.text())
			return keys{"def": r.write("in.def", "\ufeff# caf\xe9\r\n"+untidy)}
		},
	} {
		r := wired.setUp(t)
		if r.run(change(r)); !slices.Equal(r.Instances, want) {
			t.Errorf("%s: error %v, macros %v", name, r.err, r.Instances)
		}
	}
}

func TestADEFInCoarserUnitsThanTheLEFStaysOnTheGridAndClear(t *testing.T) {
	r := plan{die: "( 0 0 ) ( 4001 1000 )", masters: block("ODD", 20.005, 10, ""), components: "- a ODD ; - b RAM ;"}.setUp(t)
	r.write("in.def", strings.Replace(r.read("in.def"), "MICRONS 1000", "MICRONS 100", 1))
	r.run(nil).wantRules()
	if a, b := r.Instances[0].XMicrons, r.Instances[1].XMicrons; a < b && a+20.005 > b || b < a && b+20 > a {
		t.Errorf("the macros at %g and %g overlap", a, b)
	}
}

func TestMissingInputIsNamed(t *testing.T) {
	plan{components: "- g INV ;\n- a NOR ;\n- b AND ;\n- c NOR ;"}.setUp(t).run(nil).wantError(false, "in.def:8:", "2 masters", "AND, NOR")
	wired.setUp(t).run(keys{"lef": "nowhere/*.lef"}).wantError(false, "nowhere/*.lef", "no file matches")
	wired.setUp(t).run(keys{"def": "nowhere.def"}).wantError(false, "nowhere.def")
	plan{masters: "MACRO M CLASS BLOCK ; END M\n", components: "- m M ;"}.setUp(t).run(nil).wantError(false, "more.lef:2:", "no SIZE")
	for key, flag := range map[string]string{"lef": "--lef", "def": "--def", "out": "--out"} {
		wired.setUp(t).run(keys{key: nil}).wantError(false, flag)
	}
}

func TestCheckNeedsNoTechnologyAndWritesItsFilesForAnIllegalDesign(t *testing.T) {
	r := wired.holding(rams(4) + "- g INV ;\n" + fixed("out", "RAM", 90, 0, "N")).setUp(t)
	r.Summary, r.err = flow.Check(t.Context(), r.job(keys{"lef": "../testdata/small/cells.lef", "json": "-", "image": r.path("out.png")}))
	r.wantRules("core", "unplaced")
	if !json.Valid(r.stdout.Bytes()) || !strings.HasPrefix(r.read("out.png"), "\x89PNG") {
		t.Errorf("standard output: %s", &r.stdout)
	}
	wantText(t, r.stderr.String(), "violation: core: out leaves the core", "the core (0, 0) to (100, 100)")
}

func TestEvalRanksInTheOrderGiven(t *testing.T) {
	p := plan{}.pulled(1, 0, 0)
	r := p.setUp(t)
	var defs []string
	for name, x := range []float64{40, 90, 0} {
		defs = append(defs, r.write(fmt.Sprint(name, ".def"), p.holding(fixed("r0", "RAM", x, 0, "N")).text()))
	}
	got, err := flow.Eval(t.Context(), r.job(keys{"def": defs, "report": r.path("all.html"), "json": r.path("all.json")}))
	if err != nil {
		t.Fatal(err)
	}
	var written []flow.Summary
	if err := json.Unmarshal([]byte(r.read("all.json")), &written); err != nil {
		t.Fatal(err)
	}
	for i, rank := range []int{2, 3, 1} {
		if got[i].Rank != rank || written[i].Rank != rank || written[i].DEF != defs[i] || written[i].Legal != (i != 1) {
			t.Errorf("placement %d: %+v", i, written[i])
		}
	}
	wantText(t, r.stdout.String(), "1 violation", "2.def")

	other := r.write("other.def", p.holding(fixed("r0", "RAM", 0, 0, "N")+fixed("r1", "RAM", 50, 0, "N")).text())
	_, r.err = flow.Eval(t.Context(), r.job(keys{"def": []string{defs[0], other}}))
	r.wantError(false, "different macros")
}

func TestNamesInALegacyCodePageGetAWarning(t *testing.T) {
	r := wired.setUp(t)
	r.run(keys{"config": r.write("koi8.yaml", "unfix: [\xf0\xfa\xf5]\n")})
	wantText(t, r.stderr.String(), "koi8.yaml is not UTF-8")
	r.run(keys{"config": r.write("koi8.yaml", "image: \xf0\xfa\xf5.svg\n")}).wantWarning("koi8.yaml is not UTF-8")
}

func TestEvalSaysWhenItDrawsOnlyTheBest(t *testing.T) {
	p := plan{components: rams(1)}.pulled(1, 0, 0)
	r := p.setUp(t)
	defs := make([]string, 7)
	for i := range defs {
		defs[i] = r.write(fmt.Sprint(i, ".def"), p.holding(fixed("r0", "RAM", float64(i), 0, "N")).text())
	}
	if _, err := flow.Eval(t.Context(), r.job(keys{"def": defs, "image": r.path("all.svg")})); err != nil {
		t.Fatal(err)
	}
	wantText(t, r.stderr.String(), "the best 6 of the 7 placements")
	wantText(t, r.read("all.svg"), "Score")
}

func TestQuietLeavesOnlyWarnings(t *testing.T) {
	r := plan{components: rams(3), settings: keys{"quiet": true}}.pulled(3, 0, 0).place(t)
	if r.stdout.Len()+r.stderr.Len() > 0 {
		t.Errorf("printed %q and %q", &r.stdout, &r.stderr)
	}
	r.run(keys{"time_limit": "1ns"})
	wantText(t, r.stderr.String(), "warning: the time limit")
}

func TestCheckCountsPublicFilesRight(t *testing.T) {
	const folder = "../../shared/syntax"
	index, err := os.ReadFile(filepath.Join(folder, "INDEX.tsv"))
	if err != nil {
		t.Skip("the public files are absent:", err)
	}
	reader := csv.NewReader(strings.NewReader(string(index)))
	reader.Comma, reader.LazyQuotes = '\t', true
	lines, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range lines[1:] {
		if !strings.Contains(line[0], ".def") || line[1] == "-" {
			continue
		}
		var lefs []string
		for lef := range strings.FieldsSeq(line[1]) {
			lefs = append(lefs, filepath.Join(folder, lef))
		}
		s, err := flow.Check(t.Context(), flow.Job{Settings: keys{"lef": lefs, "def": filepath.Join(folder, line[0])}})
		got, want := fmt.Sprint(s.Components, s.Nets, s.IOPins), strings.Join(line[2:5], " ")
		if got != want || err != nil && !errors.Is(err, flow.ErrIllegal) {
			t.Errorf("%s: counts %s, want %s (error %v)", line[0], got, want, err)
		}
	}
}
