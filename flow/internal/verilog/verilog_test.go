package verilog

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"dualplace/lefdef"
)

// styles are netlists and their nets. OpenROAD must agree on those whose name starts with "plain".
var styles = map[string]struct{ verilog, nets string }{
	"plain: ports declared in the body": {
		`module t(a, y); input [1:0] a; output y; wire y; wire n, unused; AND g(.A(a[1]), .B(a[0]), .Y(n)); INV h(.A(n), .Y(y)); endmodule`,
		`a[0]: PIN:a[0] g:B; a[1]: PIN:a[1] g:A; n: g:Y h:A; y: PIN:y h:Y`,
	},
	"ports declared in the header": {
		`module t #(parameter W = (3)) (input wire signed [0:1] a, b, output logic y); logic [1:0] n; AND g(.A(a[1]), .B(b[0]), .Y(y)); endmodule : t`,
		`a[0]: PIN:a[0]; a[1]: PIN:a[1] g:A; b[0]: PIN:b[0] g:B; b[1]: PIN:b[1]; y: PIN:y g:Y`,
	},
	"plain: hierarchy with rising and falling buses": {
		`module sub(i, o); input [0:1] i; output o; AND g(.A(i[0]), .B(i[1]), .Y(n)); INV h(.A(n), .Y(o)); endmodule
		 module t(); wire [7:0] w; sub u(.i(w[5:4]), .o(x)); sub v({x, w[0]}, z); sub open(.i(), .o()); endmodule`,
		`u/n: u/g:Y u/h:A; v/n: v/g:Y v/h:A; w[0]: v/g:B; w[4]: u/g:B; w[5]: u/g:A; x: u/h:Y v/g:A; z: v/h:Y;
		 open/i[0]: open/g:A; open/i[1]: open/g:B; open/n: open/g:Y open/h:A; open/o: open/h:Y`,
	},
	"plain: an assigned net takes the name on the right": {
		`module t(a, y, z); input a; output y, z; wire m = a; assign y = n, z = y; INV g(.A(m), .Y(n)); endmodule`,
		`a: PIN:a g:A; n: PIN:y PIN:z g:Y`,
	},
	"plain: nets joined inside an instance take the first name": {
		`module thru(i, o); input i; output o; assign o = i; endmodule
		 module t(); INV g(.Y(z)); thru u(.i(z), .o(b)); thru v(.i(b), .o(m)); INV h(.A(m)); endmodule`,
		`b: g:Y h:A`,
	},
	"plain: constants": {
		`module tie(o); output o; assign o = 1'b1; INV g(.A(1'h0)); endmodule
		 module t(); RAM r(.d(3'd5), .ck(1'bx)); tie u(.o(n)); INV h(.A(n)); endmodule`,
		`n: h:A; one_: r:d[0] r:d[2]; u/zero_: u/g:A; zero_: r:ck r:d[1]`,
	},
	"plain: escaped names": {
		`module \s/1 (\p[0] ); input \p[0] ; INV \g[2] (.A(\p[0] ), .Y(\n/x )); endmodule
		 module t(\a[3] ); input \a[3] ; wire [1:0] \b.c[1] ; \s/1 \u[1].v (.\p[0] (\a[3] )); INV \h (.A(\b.c[1] [0]), .Y(\k )); INV i(.A(k)); endmodule`,
		`a\[3\]: PIN:a\[3\] u\[1\].v/g\[2\]:A; b.c\[1\][0]: h:A; k: h:Y i:A; u\[1\].v/n\/x: u\[1\].v/g\[2\]:Y`,
	},
	"arrays of instances share a connection or divide it": {
		`module s(i); input [1:0] i; AND g(.A(i[1]), .B(i[0])); endmodule
		 module t(); wire [3:0] w; INV fill[9:0] (); INV g[0:1] (.A(a), .Y(w[3:2])); s u[1:0] (w); endmodule`,
		`a: g\[0\]:A g\[1\]:A; w[3]: g\[0\]:Y u\[1\]/g:A; w[2]: g\[1\]:Y u\[1\]/g:B; w[1]: u\[0\]/g:A; w[0]: u\[0\]/g:B`,
	},
	"macros in ranges stand for their text at that place": {
		"`define N 1+1 // two\n`define W (`N*2)\n`define ALL `W-1:0\nmodule t(input [`ALL] a); wire [`W/2:0] n;\n`undef N\n`define N 2'd0\n" +
			"RAM r(.d(a), .q(n), .ck(a[ `N ])); endmodule",
		`a[0]: PIN:a[0] r:ck r:d[0]; a[1]: PIN:a[1] r:d[1]; a[2]: PIN:a[2] r:d[2]; n[0]: r:q<0>; n[1]: r:q<1>`,
	},
	"repeats and nested concatenations": {
		`module t(); wire [2:-1] w; RAM r(.d({ {2{a}}, {w[-1]} }), .q({1 'b 0, (b)}), .ck(0)); endmodule`,
		`a: r:d[1] r:d[2]; b: r:q<0>; w[-1]: r:d[0]; zero_: r:ck r:q<1>`,
	},
	"Design Compiler's ports of several nets, and tran": {
		`module s(.p({x, y}), .none()); input x, y; AND g(.A(x), .B(y)); endmodule
		 module t(); s u(.p({a, b})); tran(c, b); INV h(.Y(c)), i(.Y(a), .A); endmodule`,
		`A: i:A; a: i:Y u/g:A; b: h:Y u/g:B`,
	},
	"comments, attributes and parameters": {
		"\ufeff// module x;\r\n(* top = 1, src = \"a*)b\" *) module t(); /* INV no(); */ parameter P = 1; (* keep *) INV #(.W(2)) g(.A(a)); " +
			"defparam g.W = 3; specify (a => b) = 1; endspecify endmodule",
		`a: g:A`,
	},
	"power pins behind directives": {
		"`timescale 1ns/1ps\n`define USE_POWER_PINS \\\n 1\nmodule t(); INV g(\n`ifdef USE_POWER_PINS\n.VDD(vdd),\n`else\n.VDD(no),\n`endif\n" +
			"`ifdef X\n`ifdef Y\n`else\n`endif\n.A(no)\n`elsif USE_POWER_PINS\n.A(a)\n`else\n.A(never)\n`endif\n); endmodule",
		`a: g:A; vdd: g:VDD`,
	},
	"an empty module gives a macro the order of its ports and bits": {
		`(* blackbox *) module RAM(ck, d); input ck; input [0:2] d; endmodule module t(); RAM r(c, {x, y, z}); endmodule`,
		`c: r:ck; x: r:d[0]; y: r:d[1]; z: r:d[2]`,
	},
	"the behavioural model of a macro is passed over": {
		`module RAM(input ck, input [N-1:0] d); reg [2:0] m [0:7]; always @(*) m[0] <= d; endmodule module t(); RAM r(.ck(c), .\d[1] (x)); endmodule`,
		`c: r:ck; x: r:d[1]`,
	},
}

func TestEachStyleOfNetlistGivesItsNets(t *testing.T) {
	for name, style := range styles {
		t.Run(name, func(t *testing.T) {
			d := mustLink(t, style.verilog)
			var want []string
			for line := range strings.SplitSeq(style.nets, ";") {
				want = append(want, strings.TrimSpace(line))
			}
			wantSame(t, "nets", netLines(d, nil), want)
			if len(d.Warnings) > 0 {
				t.Error(d.Warnings)
			}
		})
	}
}

func TestPortsAndSuppliesAreMarked(t *testing.T) {
	d := mustLink(t, `module t(a, y); input a; output y; supply1 vdd; assign y = 1'b0; INV g(.A(a), .VDD(vdd)); endmodule`)
	wantSame(t, "supplies", netLines(d, func(net lefdef.Net) bool { return net.Use.Supply() }), []string{"vdd: g:VDD", "zero_: PIN:y"})
	if a, y := d.Pins[0], d.Pins[1]; d.Name != "t" || a.Direction != "INPUT" || y.Direction != "OUTPUT" || y.Net != "zero_" {
		t.Errorf("the design %s has the pins %v", d.Name, d.Pins)
	}
}

func TestWhatIsLeftOutIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		`module t(); PLL p(.o(a)); INV g(.A(a)); endmodule`:                                       "neither a LEF nor the Verilog defines: PLL",
		`module PLL(o); output o; endmodule module t(); PLL p(.o(a)); endmodule`:                  "defines: PLL",
		`module t(); INV g(.Z(a)); INV h(.Z(a)); endmodule`:                                       `f0.v:1:17: "INV" has no port "Z"`,
		`module t(); RAM r(.d({a, b})); endmodule`:                                                "has 3 bits and is given 2",
		`module t(); assign {a, b} = c; endmodule`:                                                "1 bits are assigned to 2",
		`module t(); INV g(a, b); endmodule`:                                                      "connected by order",
		"`include \"ram.v\"\nmodule t(); INV g(); endmodule":                                      `"ram.v"; name that file`,
		`module t(); INV g(); endmodule module t(); INV h(); endmodule`:                           "is defined in f0.v too",
		`module RAM(ck); input ck; INV g(.A(ck)); endmodule module t(); RAM r(.ck(a)); endmodule`: "placed whole",
	} {
		if warnings := mustLink(t, text).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0].Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", text, warnings, want)
		}
	}
}

// doubling has two instances of each module in the next.
func doubling(levels int) string {
	text := "module m0(); INV g(); endmodule\n"
	for i := range levels {
		text += fmt.Sprintf("module m%d(); m%d a(); m%[2]d b(); endmodule\n", i+1, i)
	}
	return text
}

func TestFaultsAreRefusedWithTheirPlace(t *testing.T) {
	const rtl = "not synthesised"
	for _, c := range []struct{ text, place, want string }{
		{"module t(input c, output reg q);\n reg [1:0] m [0:3];\n always @(posedge c) q <= 1;\nendmodule", "3:2", rtl},
		{"module t(a, b, y);\n assign y = a & b;\nendmodule", "2:15", rtl},
		{"module t(a, y);\n wire [1:0] n = ~a;\nendmodule", "2:17", rtl},
		{"module t(input [W-1:0] a); INV g(); endmodule", "1:17", rtl},
		{"module t();\n nand g(y, a, b);\nendmodule", "2:2", rtl},
		{"module t();\n \\$_AND_ g(.A(a));\nendmodule", "2:2", rtl},
		{"module t();\n INV g[3:0] (.A({a, b}));\nendmodule", "2:6", "1 for all its instances to share, or 4"},
		{"module t(); INV g[1:0] (); INV \\g[1] (); endmodule", "1:17", "a second instance"},
		{"module t(); INV g[4] (); endmodule", "1:19", "expected a range"},
		{"module t(); INV g[2000000000:0] (); endmodule", "1:17", "bits in all"},
		{"module t(); wire [`W-1:0] w; endmodule", "1:19", "a macro that is defined before"},
		{"`define W `W\nmodule t(); wire [`W:0] w; endmodule", "2:19", "does not contain itself"},
		{"`define W 0\nmodule t(); wire [8/`W:0] w; endmodule", "2:19", "a range of whole numbers"},
		{"module t(); wire [99999*99999:0] w; endmodule", "1:19", "a range of whole numbers"},
		{"module t(); u x(); endmodule\nmodule u(); v y(); endmodule\nmodule v(); u z(); endmodule", "3:15", `"u" inside itself`},
		{"module t(); t again(); endmodule", "1:15", "inside itself"},
		{"module t(); wire [2000000000:0] w; endmodule", "1:33", "a bus of 2000000001 bits"},
		{"module t(); INV g(.A(99999999999999999999'b0)); endmodule", "1:22", "within the limit"},
		{"module t(); INV g(.A({999999{{999999{a}}}})); endmodule", "1:23", "repeats"},
		{"module t(); wire [999999:0] a, b;" + strings.Repeat(" assign a = b;", 9) + " endmodule", "1:", "bits in all"},
		{"module t(); INV g(.A(" + strings.Repeat("{", 1000) + ")); endmodule", "1:", "deep"},
		{doubling(60), "", "too large to flatten"},
		{doubling(300), "", "deep"},
		{"module t(); wire [3:0] w; INV g(.A(w[4])); endmodule", "1:31", `bit 4 of "w"`},
		{"module t(); INV g(); INV g(); endmodule", "1:26", "a second instance"},
		{"module t(); INV g(.A(a), .A(b)); endmodule", "1:17", "connected twice"},
		{"module t(); AND g(a, b, c, d); endmodule", "1:17", "more than 3 connections"},
		{"module t(); INV g(.A(a))\n INV h(); endmodule", "2:2", `expected ";"`},
		{"module t(a b); INV g(); endmodule", "1:12", `found "b", expected ")"`},
		{"module t(); input ; endmodule", "1:19", `expected a name`},
		{"module t(); INV g(.A(2'b12)); endmodule", "1:22", "a constant"},
		{"module t(); INV g(.A(a));\n", "1:26", "cut off"},
		{"module t(); /* INV g();", "1:13", "open comment"},
		{"`ifdef X\nmodule t(); endmodule", "1:9", "`endif"},
		{"module t; wire\x00", "1:15", "control character"},
		{"VERSION 5.8 ;", "1:1", "LEF or DEF file"},
	} {
		_, err := link(t, "", c.text)
		if _, placed := errors.AsType[lefdef.Diagnostic](err); !placed ||
			!strings.HasPrefix(err.Error(), "f0.v:"+c.place) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.80s\n got %v\nwant %s: %s", c.text, err, c.place, c.want)
		}
	}
}

func TestTheTopIsFoundOrAskedFor(t *testing.T) {
	const a, b, bench = "module a(); INV g(); endmodule", "module b(); AND g(); endmodule", "module tb(); a dut(); initial x = 0; endmodule"
	if d := mustLink(t, "module top(); a u(); endmodule module spare(); endmodule", a); d.Name != "top" || d.Components[0].Name != "u/g" {
		t.Errorf("got %s with %v", d.Name, d.Components)
	}
	if d, err := link(t, "a", a, b, bench); err != nil || d.Name != "a" {
		t.Errorf("--top did not pass over the other modules: %v", err)
	}
	for top, want := range map[string]string{"": "a, b; name one with --top", "c": `no module "c"; the top may be a, b`} {
		if _, err := link(t, top, a, b); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzVerilog(f *testing.F) {
	for _, style := range styles {
		f.Add(style.verilog)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := link(t, "", text)
		if err != nil {
			if fault, ok := errors.AsType[lefdef.Diagnostic](err); ok && fault.Line < 1 || strings.ContainsAny(err.Error(), "\n\r\x1b") {
				t.Errorf("%q is not one line with a place", err)
			}
			return
		}
		// Each pin is on one net, and every index refers to something.
		seen := map[lefdef.Connection]bool{}
		netLines(d, func(net lefdef.Net) bool {
			for _, c := range net.Connections {
				if seen[c] {
					t.Errorf("%s has %v again", net.Name, c)
				}
				seen[c] = true
			}
			return false
		})
	})
}
