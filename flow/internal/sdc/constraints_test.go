package sdc

import (
	"testing"

	"dualplace/internal/constraint"
)

const anyEdge = constraint.BothEdges

var port = constraint.Port

func early(value float64) constraint.EarlyLate { return constraint.EarlyLate{Early: both(value)} }

func always(value float64) constraint.EarlyLate {
	return constraint.EarlyLate{Early: both(value), Late: both(value)}
}

func both(value float64) constraint.RiseFall { return constraint.RiseFall{value, value} }

func TestClocksComeInPicosecondsWithTheirSettings(t *testing.T) {
	got := mustRead(t, `set_units -time ns -capacitance 1.0pF -resistance kOhm
		create_clock -period 1 clk
		set_clock_latency -source -early 0.25 clk
		create_clock -period 2 -waveform {0.5 1.5} [get_ports clk]
		create_clock -name io -period 4
		set_clock_latency 0.5 [all_clocks]
		set_clock_latency -max -fall 0.75 io
		set_clock_latency 0.125 core/mem/ram/clk
		set_clock_transition 0.125 clk
		set_clock_uncertainty -setup 0.25 clk
		set_clock_uncertainty -hold 9 clk
		set_clock_uncertainty -rise_from io -fall_to clk 0.5
		set_clock_uncertainty 0.125 div/CK
		set_sense -type clock -stop_propagation -clocks clk gate/GCK`)
	expect(t, got.Clocks, []constraint.Clock{
		{Name: "clk", Sources: []constraint.Pin{port(clk)}, Period: 2000, Waveform: constraint.RiseFall{500, 1500}, Master: none, Uncertainty: 250,
			SourceLatency: early(250), Latency: always(500), Transition: always(125)},
		{Name: "io", Period: 4000, Waveform: constraint.RiseFall{0, 2000}, Master: none, Latency: constraint.EarlyLate{Early: both(500), Late: constraint.RiseFall{500, 750}}},
	})
	expect(t, got.PinLatencies, []constraint.PinLatency{{Pin: pin(ram, 0), Clock: none, Latency: always(125), EarlyEdges: anyEdge, LateEdges: anyEdge}})
	expect(t, got.PinUncertainties, []constraint.PinUncertainty{{Pin: pin(div, 1), Value: 125}})
	expect(t, tryScript(t, "create_clock -period 1 clk; set_propagated_clock [get_ports clk]").Clocks[0].Propagated, true)
	expect(t, got.Uncertainties, []constraint.Uncertainty{{From: 1, To: 0, FromEdge: constraint.Rise, ToEdge: constraint.Fall, Value: 500}})
	expect(t, got.ClockStops, []constraint.ClockStop{{Pin: pin(gate, 2), Clock: 0}})
	expect(t, mustRead(t, "set_cmd_units -time 10ps; create_clock -period 5 clk").Clocks[0].Period, 50)
	expect(t, tryScript(t, "set_units -time ps; create_clock -period 5 clk").Clocks[0].Period, 5)
}

func TestGeneratedClocksFollowAMasterThatComesLater(t *testing.T) {
	for options, want := range map[string][3]float64{
		"-divide_by 2":                       {4000, 0, 2000},
		"-divide_by 3":                       {6000, 0, 1500},
		"-divide_by 2 -invert":               {4000, 2000, 4000},
		"-multiply_by 2 -duty_cycle 75":      {1000, 0, 750},
		"-edges {2 4 6}":                     {4000, 500, 2500},
		"-edges {1 1 3} -edge_shift {0 1 0}": {2000, 0, 1000},
		"-combinational":                     {2000, 0, 500},
	} {
		clocks := mustRead(t, "create_generated_clock -name g -source div/CK div/Q "+options+`
			create_generated_clock -name h -source core/r[1]/CK -divide_by 2 core/r[1]/Q
			create_clock -period 2 -waveform {0 0.5} clk`).Clocks
		expect(t, [3]float64{clocks[0].Period, clocks[0].Waveform[constraint.Rise], clocks[0].Waveform[constraint.Fall]}, want)
		expect(t, []int32{clocks[0].Master, clocks[1].Master}, []int32{2, 0})
		expect(t, clocks[1].Period, 2*want[0])
	}
}

func TestADeletedClockTakesItsConstraintsAlong(t *testing.T) {
	got := mustRead(t, twoClocks+`set_input_delay 1 -clock clk rst; set_input_delay 1 -clock b pad
		set_false_path -from clk -to b; set_max_delay 1 -to {clk b}; delete_clock clk`)
	expect(t, len(got.Clocks), 1)
	expect(t, got.InputDelays, []constraint.IODelay{{Pin: port(pad), Clock: 0, Edges: anyEdge, Delay: both(1000)}})
	expect(t, len(got.Exceptions), 1)
	expect(t, got.Exceptions[0].To.Clocks, []int32{0})
}

func TestLaterPortDelaysReplaceEarlierOnesUnlessTheyAdd(t *testing.T) {
	got := mustRead(t, twoClocks+`
		set_input_delay 9 -clock b {rst d[0]}
		set_input_delay -max -0.5 -clock clk {clk rst}
		set_input_delay -min 7 -clock clk rst
		set_input_delay 1 -clock b -add_delay d[0]
		set_input_delay 2 -clock b -clock_fall -rise -add_delay -network_latency_included d[0]
		set_input_delay 0 d[1]
		set_output_delay 1 -clock [get_ports clk] q
		unset_output_delay q[0]`)
	expect(t, got.InputDelays, []constraint.IODelay{
		{Pin: port(rst), Clock: 0, Edges: anyEdge, Delay: both(-500)},
		{Pin: port(d0), Clock: 1, Edges: anyEdge, Delay: both(9000)},
		{Pin: port(d0), Clock: 1, ClockEdge: constraint.Fall, Edges: constraint.Rising, Delay: constraint.RiseFall{2000, 0}, LatencyIncluded: true},
		{Pin: port(d1), Clock: none, Edges: anyEdge},
	})
	expect(t, got.OutputDelays, []constraint.IODelay{{Pin: port(q1), Clock: 0, Edges: anyEdge, Delay: both(1000)}})
}

func TestPortsGetTheirLoadsAndDrivers(t *testing.T) {
	got := mustRead(t, `set_load 0.5 pad; set_load -min 9 pad; set_load -wire_load -rise 0.25 pad
		set_driving_cell -lib_cell BUF8 -pin Z -input_transition_fall 0.5 -rise rst
		set_input_transition -fall 0.25 rst; set_drive -fall 2 rst`)
	expect(t, got.Loads, []constraint.Load{{Port: pad, Pin: both(500), Wire: constraint.RiseFall{250, 0}}})
	expect(t, got.Drives, []constraint.Drive{{Port: rst, Edges: [2]constraint.Driver{{Cell: "BUF8", To: "Z", InputTransition: constraint.RiseFall{0, 500}}, {Transition: 250, Resistance: 2}}}})
}

func TestExceptionsNameOnlyPinsAndClocks(t *testing.T) {
	got := mustRead(t, twoClocks+`
		set_multicycle_path 3 -setup -from div -to core/r[1]
		set_multicycle_path 2 -setup -start -from div -to core/r[1]
		set_multicycle_path 1 -hold -from div -to core/r[1]
		set_false_path -hold -from rst
		set_false_path -fall_from clk -through ckbuf -rise_through [get_nets n0] -rise
		set_false_path -to pad; unset_path_exceptions -to pad
		set_max_delay 1.5 -ignore_clock_latency -from [get_ports clk] -to {q[1] q[0] b}`).Exceptions
	at := func(class objectClass, edges constraint.Edges, pins ...constraint.Pin) constraint.Points {
		return constraint.Points{Pins: pins, Edges: edges, Classes: pointClasses[class]}
	}
	clock := func(edges constraint.Edges, index int32) constraint.Points {
		return constraint.Points{Clocks: []int32{index}, Edges: edges, Classes: constraint.OfClocks}
	}
	toPorts := constraint.Exception{
		Kind: constraint.MaxDelay, Delay: 1500, IgnoreClockLatency: true, EndEdges: anyEdge, From: at(pinClass, anyEdge, port(clk)), To: at(pinClass, anyEdge, port(q0), port(q1)),
	}
	toClock := toPorts
	toClock.To = clock(anyEdge, 1)
	expect(t, got, []constraint.Exception{
		{Kind: constraint.Multicycle, Cycles: 2, OfLaunchClock: true, SetupOnly: true, EndEdges: anyEdge,
			From: at(cellClass, anyEdge, pin(div, 1)), To: at(cellClass, anyEdge, pin(r1, 0), pin(r1, 2))},
		{Kind: constraint.FalsePath, EndEdges: constraint.Rising, From: clock(constraint.Falling, 0), To: constraint.Points{Edges: anyEdge},
			Through: []constraint.Points{at(cellClass, anyEdge, pin(ckbuf, 0), pin(ckbuf, 1)), at(netClass, constraint.Rising, pin(ram, 1))}},
		toPorts, toClock,
	})
	if got[1].Priority() <= got[2].Priority() || got[2].Priority() <= got[0].Priority() {
		t.Error("a false path should beat a maximum delay, and that a multicycle path")
	}
}

func TestAnExceptionThatNamesNothingDoesNotCoverEverything(t *testing.T) {
	for _, script := range []string{"set_false_path", "set_false_path -from [get_ports nope] -to b", "set_max_delay 1 -through {} -to b"} {
		if o := tryScript(t, twoClocks+script); o.err != nil || len(o.Exceptions) > 0 || o.warnings == "" {
			t.Errorf("%s: got %+v", script, o)
		}
	}
}

func TestClockGroupsSeparateClocks(t *testing.T) {
	groups := mustRead(t, twoClocks+`create_clock -name v -period 1
		set_clock_groups -asynchronous -group clk -group b
		set_clock_groups -logically_exclusive -group {clk b}
		set_clock_groups -asynchronous -allow_paths -group v
		set_clock_groups -name gone -asynchronous -group v; unset_clock_groups -asynchronous -name gone`).ClockGroups
	expect(t, groups, []constraint.ClockGroups{{{0}, {1}}, {{0, 1}}})
	expect(t, []bool{groups[0].Separates(1, 0), groups[0].Separates(0, 2), groups[0].Separates(0, 0)}, []bool{true, false, false})
	expect(t, []bool{groups[1].Separates(1, 0), groups[1].Separates(2, 0), groups[1].Separates(2, 2)}, []bool{false, true, false})
}

func TestConstantsDisabledArcsAndDerates(t *testing.T) {
	got := mustRead(t, `set_case_analysis 1 {rst pad}; set_logic_zero gate/E; unset_case_analysis pad
		set_disable_timing {ckbuf/A div/Q}; unset_disable_timing div/Q
		set_disable_timing -from clk -to q [get_cells core/mem/ram]
		set_disable_timing -from RN [get_lib_cells {DFF BUF8}]
		set_timing_derate -early 0.9; set_timing_derate -late -cell_delay -data 1.1
		set_timing_derate -late 1.3 div; set_timing_derate -late 1.2 [get_lib_cells DFF]; set_timing_derate -early 0 ckbuf`)
	expect(t, got.Cases, []constraint.Case{{Pin: port(rst), Value: true}, {Pin: pin(gate, 0)}})
	expect(t, got.DisabledPins, []constraint.Pin{pin(ckbuf, 0)})
	expect(t, got.DisabledArcs, []constraint.DisabledArcs{{Instance: none, Master: 0, From: 2, To: none}, {Instance: ram, Master: 3, From: 0, To: 3}})
	expect(t, got.Early, constraint.Derate{DataCell: 0.9, DataNet: 0.9, ClockCell: 0.9, ClockNet: 0.9, Check: 1})
	expect(t, got.Late, constraint.Derate{DataCell: 1.1, DataNet: 1, ClockCell: 1, ClockNet: 1, Check: 1})
	expect(t, got.CellDerates, []constraint.CellDerate{{Instance: div, Factor: 1.3}, {Instance: r0, Factor: 1.2}, {Instance: r1, Factor: 1.2}})
}

func TestCommandsWithNoBearingOnSetupPassSilently(t *testing.T) {
	got := mustRead(t, `current_design top; set_max_fanout 8 [current_design]; set_min_delay 1 -to pad; set_wire_load_mode top
		group_path -name in -from [all_inputs]; set_clock_gating_check -setup 0; puts done; report_checks`)
	expect(t, got.Constraints, mustRead(t, "").Constraints)
}
