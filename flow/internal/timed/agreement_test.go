package timed_test

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"dualplace/flow/internal/settings"
	"dualplace/internal/circuit"
)

var (
	firstSeed = flag.Int("first", 1, "the first seed of the generated circuits")
	seedCount = flag.Int("seeds", 200, "how many generated circuits to compare with OpenSTA")
	keep      = flag.String("keep", "", "a folder in which to leave the generated files")
	store     = flag.Bool("store", false, "store OpenSTA's slacks for these seeds in testdata")
)

const storedSlacks = "testdata/opensta.jsonl"

// reference is what OpenSTA finds for a seed. Digest identifies the files that it was given.
type reference struct {
	Seed   int    `json:"seed"`
	Digest string `json:"digest"`
	Slacks slacks `json:"slacks"`
}

// bench is a folder with the library, to which samples are written.
type bench struct{ folder, lib string }

func newBench(t *testing.T) bench {
	t.Helper()
	b := bench{folder: *keep}
	if b.folder == "" {
		b.folder = t.TempDir()
	}
	var lef string
	lef, b.lib = libraryFiles()
	b.save(t, "made.lef", lef)
	b.save(t, "made.lib", b.lib)
	return b
}

func (b bench) save(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(b.folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (b bench) settings(t *testing.T, name string, s *sample) *settings.Settings {
	t.Helper()
	return &settings.Settings{
		LEF: []string{"../../../testdata/small/tech.lef", filepath.Join(b.folder, "made.lef")}, Liberty: []string{filepath.Join(b.folder, "made.lib")},
		DEF: []string{b.save(t, name+".def", s.def())}, SDC: []string{b.save(t, name+".sdc", strings.Join(s.sdc, "\n")+"\n")},
	}
}

func (b bench) digest(s *sample) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(b.lib+s.verilog("top")+strings.Join(s.sdc, "\n"))))[:8]
}

// askOpenSTA times the samples of some seeds in one process.
func (b bench) askOpenSTA(t *testing.T, first, count int) []reference {
	t.Helper()
	if _, err := exec.LookPath("sta"); err != nil {
		t.Skip("needs sta on the PATH")
	}
	references := make([]reference, count)
	// set_dont_touch is a command of OpenROAD, and changes no slack of a netlist that is timed as it is.
	script := "proc set_dont_touch {cells} {}\nread_liberty " + filepath.Join(b.folder, "made.lib") + "\n"
	for i := range references {
		s, name := generate(first+i), fmt.Sprint("seed", first+i)
		references[i] = reference{first + i, b.digest(s), slacks{}}
		script += fmt.Sprintf("puts {CASE %d}\nread_verilog %s\nlink_design %s\n%s\n%s", i, b.save(t, name+".v", s.verilog(name)), name, strings.Join(s.sdc, "\n"), listSlacks)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second+time.Duration(count)*20*time.Millisecond)
	defer cancel()
	log, err := exec.CommandContext(ctx, "sta", "-no_init", "-no_splash", "-exit", b.save(t, "all.tcl", script)).CombinedOutput()
	cases := strings.Split(string(log), "CASE ")[1:]
	if err != nil || len(cases) != count || strings.Contains(string(log), "Error") {
		t.Fatalf("sta, at seed %d: %v\n%s", first+len(cases)-1, err, log[max(len(log)-2000, 0):])
	}
	for i, text := range cases {
		for pin, slack := range parseSlacks(text) {
			references[i].Slacks[pin] = math.Round(100*slack) / 100
		}
	}
	return references
}

// compare fails for each sample in which some endpoint is off by more than 1 ps, unless the timer reports a departure.
func (b bench) compare(t *testing.T, references []reference) {
	t.Helper()
	var endpoints, warned, excused int
	var excuses [circuit.DepartureCount]int
	for _, r := range references {
		s := generate(r.Seed)
		if b.digest(s) != r.Digest {
			t.Fatalf("seed %d gives another circuit than the one in %s; renew that with -store", r.Seed, storedSlacks)
		}
		got, timing := wirelessSlacks(t, b.settings(t, fmt.Sprint("seed", r.Seed), s))
		wrong, _ := disagreements(got, r.Slacks, 1)
		departure := slices.IndexFunc(circuit.DetailsOf(timing).Departures[:], func(place string) bool { return place != "" })
		endpoints += len(r.Slacks)
		if departure >= 0 {
			warned++
		}
		switch {
		case wrong == nil:
		case departure >= 0:
			excused++
			excuses[departure]++
		default:
			t.Errorf("seed %d, of %d cells and %d commands: %s", r.Seed, len(s.instances), len(s.sdc), strings.Join(wrong, "; "))
		}
	}
	t.Logf("%d circuits with %d endpoints; %d bring a warning of a departure, and %d of those differ, by kind %v", len(references), endpoints, warned, excused, excuses)
	if excused > 2+len(references)/15 {
		t.Errorf("warnings excuse %d of %d circuits", excused, len(references))
	}
}

func TestGeneratedCircuitsAgreeWithOpenSTA(t *testing.T) {
	b := newBench(t)
	references := b.askOpenSTA(t, *firstSeed, *seedCount)
	b.compare(t, references)
	if !*store {
		return
	}
	var text strings.Builder
	for _, r := range references {
		if err := json.NewEncoder(&text).Encode(r); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(storedSlacks, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestGeneratedCircuitsHaveTheStoredSlacksOfOpenSTA(t *testing.T) {
	text, err := os.ReadFile(storedSlacks)
	if err != nil {
		t.Fatal(err)
	}
	var references []reference
	for line := range strings.Lines(string(text)) {
		var r reference
		if err := json.Unmarshal([]byte(line), &r); err != nil {
			t.Fatal(err)
		}
		references = append(references, r)
	}
	if len(references) == 0 {
		t.Fatal("no slacks are stored")
	}
	newBench(t).compare(t, references)
}
