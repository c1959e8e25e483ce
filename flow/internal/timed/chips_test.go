package timed_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/message"
	"dualplace/flow/internal/outcome"
	"dualplace/internal/circuit"
	"dualplace/placer"
)

// smallChip has a block between two registers, a pad that a third register reads, and a register on the falling edge.
func smallChip(sdc ...string) *sample {
	s := &sample{ports: [][2]string{{"clk", "input"}, {"in", "input"}, {"io", "inout"}, {"sda", "inout"}}, sdc: sdc}
	s.add("a", "DFF", "C=clk", "D=in", "Y=qa")
	s.add("block", "BLOCK", "C=clk", "D=qa", "A=in", "Y=qb")
	s.add("wait", "BUF", "A=qb", "Y=late")
	s.add("b", "DFF", "C=clk", "D=late", "Y=out")
	s.add("pad", "PAD", "A=out", "E=out", "P=io", "Y=back")
	s.add("c", "DFF", "C=clk", "D=back", "Y=qc")
	s.add("half", "DFFN", "C=clk", "D=qc")
	s.add("listener", "INV", "A=sda", "Y=heard")
	return s
}

const slowClock = "create_clock -name clk -period 10000 [get_ports clk]"

func timeChip(t *testing.T, s *sample) (slacks, *circuit.Timing) {
	t.Helper()
	return wirelessSlacks(t, newBench(t).settings(t, "chip", s))
}

func TestNoPathTurnsRoundInAPadOrAnInoutPort(t *testing.T) {
	got, _ := timeChip(t, smallChip(slowClock))
	if slack, timed := got["c/D"]; timed {
		t.Errorf("a path turns round in the pad, with the slack %g", slack)
	}
	got, _ = timeChip(t, smallChip(slowClock, "set_input_delay 6000 -clock clk {io sda}", "set_output_delay 6000 -clock clk {io sda}"))
	if _, timed := got["sda"]; timed || got["io"] < 3500 || got["io"] > 4000 || got["c/D"] < 3500 || got["c/D"] > 4000 {
		t.Errorf("want only the paths from b to io, and from io to c: %v", got)
	}
}

func TestSlewsSetAtACellHaveTheThresholdsOfItsLibrary(t *testing.T) {
	b := newBench(t)
	s := b.settings(t, "chip", smallChip(slowClock, "set_clock_transition 80 clk", "set_input_delay 0 -clock clk in",
		"set_driving_cell -lib_cell INV -input_transition_rise 90 -input_transition_fall 90 in"))
	want, _ := wirelessSlacks(t, s)
	const first = `library (first) { time_unit : "1ps"; capacitive_load_unit (1, ff); slew_derate_from_library : 0.5; cell (OTHER) {} }`
	s.Liberty = slices.Insert(s.Liberty, 0, b.save(t, "first.lib", first))
	got, _ := wirelessSlacks(t, s)
	if list, _ := disagreements(got, want, 0.01); list != nil || len(want) == 0 {
		t.Error(strings.Join(list, "\n"))
	}
}

func TestADisabledInstanceKeepsItsChecks(t *testing.T) {
	before, _ := timeChip(t, smallChip(slowClock))
	got, _ := timeChip(t, smallChip(slowClock, "set_disable_timing [get_cells block]"))
	if _, timed := got["b/D"]; timed || got["block/D"] != before["block/D"] || before["b/D"] == 0 {
		t.Errorf("before %v, after %v", before, got)
	}
}

func TestDelaysOnPinsStartAndEndPaths(t *testing.T) {
	got, _ := timeChip(t, smallChip(slowClock, "set_input_delay 7000 -clock clk pad/Y", "set_output_delay 8000 -clock clk pad/A"))
	if got["c/D"] < 2900 || got["c/D"] > 3000 || got["pad/A"] < 1800 || got["pad/A"] > 2000 {
		t.Errorf("%v", got)
	}
}

func TestAMacrosOwnClockTreeIsNoLogic(t *testing.T) {
	b := newBench(t)
	s := b.settings(t, "chip", smallChip(slowClock))
	got, _ := wirelessSlacks(t, s)
	d, _, err := design.Read(t.Context(), s, s.DEF[0], design.ToPlace)
	if err != nil {
		t.Fatal(err)
	}
	tree := circuit.Unseal(d.Problem.Timing).CellOf(1).Pins[0].ClockTree
	b.save(t, "made.lib", strings.ReplaceAll(b.lib, "is_macro_cell : true;", ""))
	plain, _ := wirelessSlacks(t, s)
	gain, loss := got["b/D"]-plain["b/D"], plain["block/D"]-got["block/D"]
	if math.Abs(gain-float64(tree.Late[0].At(0, 0))) > 0.01 || math.Abs(loss-float64(tree.Early[0].At(0, 0))) > 0.01 || gain == 0 {
		t.Errorf("the output gains %g ps and the input loses %g ps", gain, loss)
	}
}

func TestThePeriodIsWhatAPathNeedsForItsCycles(t *testing.T) {
	for _, c := range []struct {
		end, sdc string
		cycles   float64
	}{
		{"half/D", "set_false_path -to {b/D block/D}", 0.5},
		{"b/D", "set_false_path -to {half/D block/D}\nset_multicycle_path 3 -to b/D", 3},
		{"block/D", "set_false_path -to half/D\nset_max_delay 1 -to b/D", 1},
	} {
		got, timing := timeChip(t, smallChip(slowClock, c.sdc))
		if want := (10000*c.cycles - got[c.end]) / c.cycles; math.Abs(timing.Period-want) > 0.1 || want > 1000 {
			t.Errorf("%s: the period is %g ps, want %g", c.end, timing.Period, want)
		}
	}
}

func TestProtectedBuffersAreThoseThatSetDontTouchNames(t *testing.T) {
	for sdc, want := range map[string][]int32{
		"set_dont_touch [get_cells wait]": {2}, "set_dont_touch [get_nets late]": {2, 3}, "set_dont_touch wait; unset_dont_touch wait": nil,
	} {
		s := newBench(t).settings(t, "chip", smallChip(slowClock, sdc))
		d, _, err := design.Read(t.Context(), s, s.DEF[0], design.ToPlace)
		if err != nil {
			t.Fatal(err)
		}
		if got := circuit.Unseal(d.Problem.Timing).Constraints.Protected; !slices.Equal(got, want) {
			t.Errorf("%s: %v", sdc, got)
		}
	}
}

func timingWarnings(timing *circuit.Timing) string {
	return strings.Join(message.TimingWarnings(&outcome.Outcome{Result: placer.Result{Estimate: placer.Estimate{Timing: timing}}}), "\n")
}

func TestMacrosThatAreNotTimedAreCountedAndNamed(t *testing.T) {
	s := smallChip(slowClock)
	_, timing := timeChip(t, s)
	if d := circuit.DetailsOf(timing); d.MacroPins != 4 || d.TimedMacroPins != 3 || timingWarnings(timing) != "" {
		t.Errorf("want all pins timed but A, and no warning: %d of %d, %q", d.TimedMacroPins, d.MacroPins, timingWarnings(timing))
	}
	s.instances[1].nets["C"] = "qc"
	_, timing = timeChip(t, s)
	if d := circuit.DetailsOf(timing); d.TimedMacroPins != 0 || !strings.Contains(timingWarnings(timing), "no clock reaches 1 macro, whose registers are not timed: block;") {
		t.Errorf("%d pins are timed; %q", d.TimedMacroPins, timingWarnings(timing))
	}
}

func TestDeparturesFromOpenSTABringAWarning(t *testing.T) {
	for want, change := range map[string]func(*sample){
		"a loop of logic":              func(s *sample) { s.add("loop", "NAND", "A=qa", "B=ring", "Y=ring") },
		"together with another output": func(s *sample) { s.add("twin", "BUF", "A=qb", "Y=late") },
		"no common period": func(s *sample) {
			s.sdc = append(s.sdc, "create_clock -name odd -period 3141.59", "set_input_delay 0 -clock odd in")
		},
	} {
		s := smallChip(slowClock)
		change(s)
		if _, timing := timeChip(t, s); !strings.Contains(timingWarnings(timing), want) {
			t.Errorf("want %q, got %q", want, timingWarnings(timing))
		}
	}
}
