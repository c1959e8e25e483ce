package sdc

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"dualplace/flow/internal/tcl"
	"dualplace/internal/constraint"
)

// chip has a clock that is gated and divided, a memory, and names with hierarchy and escapes. Its units are ns and pF.
func chip() *Netlist {
	in := func(name string, role Role) MasterPin { return MasterPin{name, Input, role} }
	out := func(name string) MasterPin { return MasterPin{name, Output, PlainPin} }
	n := &Netlist{Design: "top", LibraryCells: []string{"DFF", "BUF", "BUF8"}, Masters: []Master{
		{"DFF", []MasterPin{in("D", DataPin), in("CK", ClockPin), in("RN", AsyncPin), out("Q"), {"VDD", Supply, PlainPin}}, FlipFlop},
		{"BUF", []MasterPin{in("A", PlainPin), out("Z")}, Combinational},
		{"GATE", []MasterPin{in("E", DataPin), in("CK", ClockPin), out("GCK")}, ClockGate},
		{"RAM", []MasterPin{in("clk", ClockPin), in("a[0]", DataPin), in("a[1]", DataPin), out("q")}, Macro},
		{"LAT", []MasterPin{in("D", DataPin), in("G", ClockPin), out("Q")}, Latch},
	}}
	nets := map[constraint.Pin]int32{}
	connect := func(p constraint.Pin, net string) {
		if !slices.Contains(n.Nets, net) {
			n.Nets = append(n.Nets, net)
		}
		nets[p] = int32(slices.Index(n.Nets, net))
	}
	for direction, names := range []string{Input: "clk clk2 rst d[0] d[1] d[10]", Output: "q[0] q[1]", Inout: "pad", Supply: "VDD"} {
		for name := range strings.FieldsSeq(names) {
			connect(constraint.Port(int32(len(n.Ports))), name)
			n.Ports = append(n.Ports, Port{name, Direction(direction)})
		}
	}
	for i, line := range []string{
		`ckbuf BUF clk ck`, `gate GATE rst ck gck`, `div DFF half ck rst half`, `core/r\[0\] DFF d[0] gck rst n0`,
		`core/r\[1\] DFF d[1] half rst n1`, `core/mem/ram RAM ck n0 n1 q[0]`, `hold LAT n1 clk2 q[1]`, `tap TAP`,
	} {
		fields := strings.Fields(line)
		n.Instances = append(n.Instances, Instance{fields[0], int32(slices.IndexFunc(n.Masters, func(m Master) bool { return m.Name == fields[1] }))})
		for pin, net := range fields[2:] {
			connect(constraint.Pin{Instance: int32(i), Index: int32(pin)}, net)
		}
	}
	n.NetOf = func(p constraint.Pin) int32 {
		if net, connected := nets[p]; connected {
			return net
		}
		return none
	}
	return n
}

// The indices of chip's ports and instances.
const (
	clk, clk2, rst, d0, d1, d10, q0, q1, pad = 0, 1, 2, 3, 4, 5, 6, 7, 8
	ckbuf, gate, div, r0, r1, ram            = 0, 1, 2, 3, 4, 5
)

func pin(instance, index int32) constraint.Pin {
	return constraint.Pin{Instance: instance, Index: index}
}

const twoClocks = "create_clock -period 2 clk; create_clock -name b -period 3 clk2\n"

type outcome struct {
	*constraint.Constraints
	result, warnings string
	err              error
}

func tryScript(t *testing.T, script string) (o outcome) {
	r := newReader(t.Context(), chip(), tcl.Limits{Work: 1 << 24, Memory: 8 << 20})
	if o.result, o.err = r.interp.RunText("a.sdc", script); o.err == nil {
		o.err = r.interp.Guard(func() { o.Constraints = r.result() })
	}
	o.warnings = strings.Join(r.warnings.list(), "\n")
	return o
}

// mustRead allows no warning.
func mustRead(t *testing.T, script string) outcome {
	t.Helper()
	o := tryScript(t, script)
	if o.err != nil || o.warnings != "" {
		t.Fatalf("%s\n%v\n%s", script, o.err, o.warnings)
	}
	return o
}

func expect[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("\n got %+v\nwant %+v", got, want)
	}
}

// large has a chain of flip-flops in a hundred blocks.
func large(instances int) *Netlist {
	n := chip()
	n.Instances, n.NetOf = nil, nil
	for i := range instances {
		n.Instances = append(n.Instances, Instance{Name: fmt.Sprintf(`tile/cores\[%d\]/data_reg\[%d\]`, i%100, i)})
	}
	for i := range instances / 50 {
		n.Ports = append(n.Ports, Port{fmt.Sprintf("bus[%d]", i), Input})
	}
	return n
}

// writtenOut is like a file from write_sdc: a command for each bit, with whole names.
func writtenOut(instances int) string {
	var text strings.Builder
	text.WriteString(twoClocks)
	for i := range instances / 50 {
		fmt.Fprintf(&text, "set_input_delay 0.1 -clock [get_clocks {clk}] -add_delay [get_ports {bus[%d]}]\n", i)
		fmt.Fprintf(&text, "set_false_path\\\n -from [get_cells {tile/cores[%d]/data_reg[%d]}]\\\n -to [list [get_pins {tile/cores[%d]/data_reg[%d]/D}]]\n",
			i%100, i, (i+1)%100, i+1)
	}
	return text.String()
}
