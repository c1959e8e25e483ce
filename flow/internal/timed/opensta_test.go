package timed_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/internal/circuit"
	"dualplace/placer"
	"dualplace/placer/geom"
)

const suite = "../../../../shared/bench"

var (
	allDesigns = flag.Bool("all-designs", false, "compare with OpenSTA on the large designs too")
	chip       = flag.String("chip", "", "a settings file with lef, def, verilog, top, lib and sdc, to compare with OpenSTA")
)

// suiteSettings are those of a public design with timing.
func suiteSettings(t testing.TB, name, sdc string) *settings.Settings {
	t.Helper()
	folder := filepath.Join(suite, name)
	var lists struct {
		LEFs, Libs []string
		WireRC     [2]float64 `json:"wire_rc"`
	}
	for _, file := range []string{"design.json", "timing.json"} {
		text, err := os.ReadFile(filepath.Join(folder, file))
		if err != nil {
			t.Skipf("needs the public designs: %v", err)
		}
		if err := json.Unmarshal(text, &lists); err != nil {
			t.Fatal(err)
		}
	}
	inFolder := func(paths ...string) []string {
		for i, path := range paths {
			paths[i] = filepath.Join(folder, path)
		}
		return paths
	}
	return &settings.Settings{
		LEF: inFolder(lists.LEFs...), Liberty: inFolder(lists.Libs...), SDC: inFolder(sdc), DEF: inFolder("floorplan.def.gz"),
		WireRC: &settings.WireRC{Ohms: lists.WireRC[0], Femtofarads: lists.WireRC[1]},
	}
}

// wirelessSlacks times the netlist as it is, with no wires. It returns the slacks by name, and the whole result.
func wirelessSlacks(t *testing.T, s *settings.Settings) (map[string]float64, *circuit.Timing) {
	t.Helper()
	d, _, err := design.Read(t.Context(), s, s.DEF[0], design.ToPlace)
	if err != nil || d.Problem.Timing == nil {
		t.Fatalf("not timed: %v", err)
	}
	c := circuit.Unseal(d.Problem.Timing)
	c.Buffers = nil
	estimate, err := placer.Evaluate(t.Context(), placer.Problem{Core: geom.Rect{X1: 1000, Y1: 1000}, Timing: d.Problem.Timing}, nil, placer.Options{})
	if err != nil {
		t.Fatal(err)
	}
	slacks := map[string]float64{}
	for _, end := range circuit.DetailsOf(estimate.Timing).Slacks {
		slacks[inputs.Unescape(c.Name(end.Pin))] = float64(end.Slack)
	}
	return slacks, estimate.Timing
}

func openSTASlacks(t *testing.T, s *settings.Settings) map[string]float64 {
	t.Helper()
	if _, err := exec.LookPath("openroad"); err != nil {
		t.Skip("needs openroad on the PATH")
	}
	script := filepath.Join(t.TempDir(), "slacks.tcl")
	text := fmt.Sprintf(`foreach file {%s} { read_liberty $file }
foreach file {%s} { read_lef $file }
read_def %s
read_sdc %s
%s`, strings.Join(s.Liberty, " "), strings.Join(s.LEF, " "), s.DEF[0], s.SDC[0], listSlacks)
	if err := os.WriteFile(script, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := exec.CommandContext(t.Context(), "openroad", "-no_init", "-no_splash", "-exit", script).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	return parseSlacks(string(log))
}

const listSlacks = `foreach end [find_timing_paths -path_delay max -group_path_count 1000000 -endpoint_path_count 1] {
  puts "SLACK [get_full_name [$end pin]] [expr { [$end slack] * 1e12 }]"
}
`

// parseSlacks finds the worst slack of each endpoint in the output of listSlacks.
func parseSlacks(log string) map[string]float64 {
	slacks := map[string]float64{}
	for line := range strings.Lines(inputs.Unescape(log)) {
		var name string
		var slack float64
		if _, err := fmt.Sscanf(line, "SLACK %s %g", &name, &slack); err == nil {
			if other, known := slacks[name]; !known || slack < other {
				slacks[name] = slack
			}
		}
	}
	return slacks
}

// disagreements lists the endpoints whose slacks differ by more than the tolerance, or that only one side has.
func disagreements(got, want map[string]float64, tolerance float64) (list []string, largest float64) {
	all := maps.Clone(got)
	maps.Copy(all, want)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		g, timed := got[name]
		w, expected := want[name]
		if timed && expected {
			largest = max(largest, math.Abs(g-w))
		}
		if timed != expected || math.Abs(g-w) > tolerance {
			list = append(list, fmt.Sprintf("%s: %.2f (timed: %t), want %.2f (%t)", name, g, timed, w, expected))
		}
	}
	return list, largest
}

func TestSlacksWithoutWiresAgreeWithOpenSTA(t *testing.T) {
	designs := []string{"riscv32i_asap7", "tinyrocket_ng45"}
	if *allDesigns {
		designs = append(designs, "bp_be_ng45", "ariane133_asap7", "mempool_tile_sky130")
	}
	for _, name := range designs {
		for _, sdc := range []string{"constraint.sdc", "published.sdc"} {
			t.Run(name+"/"+sdc, func(t *testing.T) {
				if name == "mempool_tile_sky130" && sdc == "published.sdc" {
					// OpenSTA lacks filter_collection, so there is nothing to compare.
					if got, _ := wirelessSlacks(t, suiteSettings(t, name, sdc)); len(got) == 0 {
						t.Error("no endpoint is timed")
					}
					return
				}
				s := suiteSettings(t, name, sdc)
				want := openSTASlacks(t, s)
				got, timing := wirelessSlacks(t, s)
				period := timing.Clock
				wrong, largest := disagreements(got, want, period/100)
				t.Logf("%d of %d endpoints are off by more than 1%% of %.0f ps; the largest difference is %.3f ps", len(wrong), len(want), period, largest)
				if len(want) == 0 || len(wrong) > len(want)/100 {
					t.Error(strings.Join(wrong[:min(len(wrong), 20)], "\n"))
				}
			})
		}
	}
}

func TestAChipAgreesWithOpenSTA(t *testing.T) {
	if *chip == "" {
		t.Skip("needs -chip")
	}
	s, err := settings.Load(map[string]any{"config": *chip}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, paths := range []*[]string{&s.LEF, &s.Liberty} {
		if *paths, err = inputs.ExpandGlobs(*paths); err != nil {
			t.Fatal(err)
		}
	}
	want := parseSlacks(inHierarchicalSTA(t, s, listSlacks))
	got, _ := wirelessSlacks(t, s)
	wrong, largest := disagreements(got, want, 1)
	t.Logf("%d of %d endpoints differ; the largest difference is %.3f ps", len(wrong), len(want), largest)
	if len(want) == 0 || wrong != nil {
		t.Error(strings.Join(wrong[:min(len(wrong), 20)], "\n"))
	}
}
