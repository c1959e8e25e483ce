package main

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"dualplace/flow"
)

const small = "../../../testdata/small/"

// TestMain lets the test binary stand in for dualplace in shell commands.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "dualplace" {
		main()
	}
	os.Exit(m.Run())
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

// dualplace runs a command line, in which @ stands for the small design's folder and % for a scratch folder.
func dualplace(ctx context.Context, scratch, line string) (status int, stdout, stderr string) {
	args := strings.Fields(line)
	for i := range args {
		args[i] = strings.NewReplacer("@", small, "%", scratch+"/").Replace(args[i])
	}
	var out, errs strings.Builder
	status = execute(ctx, append([]string{}, args...), &out, &errs)
	return status, out.String(), errs.String()
}

func TestExitStatusesAndMessages(t *testing.T) {
	const place = "place --lef @*.lef --def @floorplan.def --out %placed.def --effort 1 "
	scratch := t.TempDir()
	for _, c := range []struct {
		line   string
		status int
		says   string
	}{
		{place + "--halo 2,1 --closed-edge left --closed-edge top:0:40 --at-edge", statusDone, "Placed 2 of 3 macros"},
		{"check --lef @tech.lef @cells.lef --def %placed.def --halo 2,1", statusDone, "legal"},
		{"eval --lef @*.lef %placed.def @placed.def", statusDone, "score/best"},
		{"check --lef @*.lef --def %placed.def --halo 9", statusIllegal, "violation: core"},
		{place + "--halo 40", statusIllegal, "error: the design cannot fit"},
		{place + "--halo 5 5", statusBadInput, "join several numbers by commas"},
		{place + "--halo 9 --halo 1", statusDone, `warning: --halo takes one value, so "1" replaces "9"`},
		{place + "--json --quiet", statusBadInput, "--json: found the flag --quiet"},
		{"check --lef @*.lef --def @pla*.def --floorplan @*.def", statusBadInput, "found 2 files"},
		{place + "--halo wide", statusBadInput, "--halo: found"},
		{place + "--hallo 5", statusBadInput, "did you mean --halo?"},
		{place + "-seed 5", statusBadInput, "did you mean --seed?"},
		{place + "--def @placed.def", statusBadInput, "only eval takes several"},
		{"check --lef @*.lef --def @tech.lef", statusBadInput, "tech.lef:"},
		{"place", statusBadInput, "--lef"},
		{"plaec", statusBadInput, "place"},
		{"plugin exprot x", statusBadInput, "exprot"},
		{"plugin export %plugins", statusDone, "Wrote the plugins"},
		{"init %a.yaml", statusDone, "Wrote"},
		{"init %a.yaml", statusBadInput, "exists already"},
		{place + "--config %a.yaml", statusDone, "derived halos"},
		{"place --help", statusDone, "Examples:"},
		{"place --help", statusDone, "\nTiming:\n  --lib FILE"},
		{"size --help", statusDone, "\nDie:\n  --aspect"},
		{"--version", statusDone, "dualplace version"},
		{"completion bash", statusDone, "complete"},
		{"__complete place --start g", statusDone, "given"},
	} {
		if status, stdout, stderr := dualplace(t.Context(), scratch, c.line); status != c.status || !strings.Contains(stdout+stderr, c.says) {
			t.Errorf("%s: want status %d and %q, got %d and\n%s%s", c.line, c.status, c.says, status, stdout, stderr)
		}
	}
}

func TestJSONHasStandardOutputToItself(t *testing.T) {
	t.Setenv("DUALPLACE_HALO", "1")
	_, stdout, _ := dualplace(t.Context(), t.TempDir(), "place --lef @*.lef --def @floorplan.def --out %o.def --effort 1 --json -")
	var summary flow.Summary
	must(t, json.Unmarshal([]byte(stdout), &summary))
	if !summary.Legal || summary.Instances[0].Halo.Top != 1000 {
		t.Errorf("got %+v", summary)
	}
}

func TestAnInterruptHasItsOwnStatus(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if status, _, _ := dualplace(ctx, t.TempDir(), "place --lef @*.lef --def @floorplan.def --out %o.def"); status != statusInterrupted {
		t.Errorf("status %d", status)
	}
}

func TestEveryFlagAndEveryLineOfTheTemplateIsASetting(t *testing.T) {
	for _, f := range allFlags() {
		_, err := flow.Place(t.Context(), flow.Job{Settings: map[string]any{strings.ReplaceAll(f.name, "-", "_"): nil}})
		if !strings.Contains(err.Error(), "no LEF") {
			t.Errorf("--%s: %v", f.name, err)
		}
	}
	path := filepath.Join(t.TempDir(), "all.yaml")
	must(t, os.WriteFile(path, regexp.MustCompile(`(?m)^# ([a-z_]+:|  )`).ReplaceAll([]byte(settingsTemplate), []byte("$1")), 0o644))
	_, err := flow.Place(t.Context(), flow.Job{Settings: map[string]any{"config": path}})
	if err == nil || !strings.Contains(err.Error(), "lef/*.lef: no file matches") {
		t.Errorf("want the settings to load and the LEFs to be missing, got %v", err)
	}
}

func TestTheSweepOfTheManualRunsUnderGNUParallel(t *testing.T) {
	if version, err := exec.CommandContext(t.Context(), "parallel", "--version").Output(); err != nil || !strings.Contains(string(version), "GNU") {
		t.Skip("GNU parallel is not on PATH")
	}
	blocks := regexp.MustCompile("(?s)```\\w+\n(.*?)```").FindAllStringSubmatch(read(t, "../../../docs/sweeps.md"), 2)
	folder := t.TempDir()
	self, err := os.Executable()
	must(t, err)
	must(t, os.Symlink(self, filepath.Join(folder, "dualplace")))
	must(t, os.CopyFS(filepath.Join(folder, "build/example"), os.DirFS(small)))
	must(t, os.WriteFile(filepath.Join(folder, "sweep.yaml"), []byte(blocks[0][1]), 0o644))
	shell := exec.CommandContext(t.Context(), "sh", "-ec", blocks[1][1])
	shell.Dir = folder
	shell.Env = append(os.Environ(), "PATH="+folder+":"+os.Getenv("PATH"), "HOME="+folder, "DUALPLACE_EFFORT=1")
	if out, err := shell.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	var ranks []flow.Summary
	must(t, json.Unmarshal([]byte(read(t, filepath.Join(folder, "ranks.json"))), &ranks))
	sum := 0
	for _, run := range ranks {
		if run.Legal {
			sum += run.Rank
		}
	}
	if sum != 1+2+3+4 {
		t.Errorf("want four legal runs with the ranks 1 to 4, got %+v", ranks)
	}
}

// faultyOnce panics at the first line that has the word.
type faultyOnce struct {
	strings.Builder
	word string
}

func (w *faultyOnce) Write(line []byte) (int, error) {
	if w.word != "" && strings.Contains(string(line), w.word) {
		w.word = ""
		panic("a fault\nof two lines")
	}
	return w.Builder.Write(line)
}

func TestAnInternalErrorIsAFewLinesAndAStatusOfItsOwn(t *testing.T) {
	scratch, stderr := t.TempDir(), &faultyOnce{word: "placing"}
	status := execute(t.Context(), []string{"place", "--lef", small + "*.lef", "--def", small + "floorplan.def", "--out", scratch + "/a.def"},
		&strings.Builder{}, stderr)
	_, said, _ := strings.Cut(stderr.String(), "error: internal error: a fault\n")
	if status != statusInternal || strings.Count(said, "\n") != 2 || !strings.Contains(said, "faultyOnce") {
		t.Errorf("status %d:\n%s", status, stderr)
	}
	wantFiles(t, scratch, "")
}
