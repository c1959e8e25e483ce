package liberty

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/lefdef"
)

// sample is in nanoseconds and picofarads, and in the loose styles that real libraries have.
const sample = `/* a { comment */
library (sample) {
  time_unit : "1ns" ;
  capacitive_load_unit (1, pf);
  slew_lower_threshold_pct_rise : 10; slew_upper_threshold_pct_rise : 90
  default_input_pin_cap : 0.003 // no semicolon
  input_voltage (cmos) { vih : 0.7 * VDD; }
  lu_table_template (turned) {
    variable_1 : total_output_net_capacitance; variable_2 : input_net_transition;
    index_1 ("1, 2"); index_2 ("0.01, 0.02, 0.04");
  }
  type (word) { bit_width : 2; bit_from : 1; bit_to : 0; }
  cell ("BUF") {
    pin (Y) {
      direction : output; function : "(A)"; max_capacitance : 0.1;
      internal_power () { rise_power (unknown) { values ("}"); } }
      timing () {
        related_pin : "A";
        cell_rise (turned) { index_1 ("0.001, 0.003"); values ("0.1, 0.2, 0.4", \
          "0.3, 0.4, \
           0.6"); }
        rise_transition (scalar) { values ("0.08") }
      }
    }
    pin (A) { direction : input; capacitance : 0.001; fall_capacitance_range (0.001, 0.002); }
  }
  cell (AOI) {
    pin (A, B, C) { direction : input; }
    pin (Y) { direction : output; function : "(A B + C)'";
      timing () { related_pin : "A B"; when : "!C"; cell_fall (scalar) { values (0.1); } fall_transition (scalar) { values (0); } }
    }
  }
  cell (RAM) {
    pin (CK) { direction : input; clock : true; }
    bus (D) {
      pin (D[1:1]) { capacitance : 0.009; }
      bus_type : word; direction : input; capacitance : 0.005;
      timing () { related_pin : CK; timing_type : setup_rising; rise_constraint (scalar) { values ("0.05"); } }
      timing () { related_pin : CK; timing_type : hold_rising; rise_constraint (missing) { values ("0.05"); } }
    }
    bus (Q) { bus_type : word; direction : output;
      timing () { related_pin : CK; timing_type : falling_edge; cell_rise (scalar) { values ("0.2"); } rise_transition (scalar) { values (0); } }
      timing () { related_pin : D; cell_rise (scalar) { values ("0.3"); } rise_transition (scalar) { values (0); } }
    }
  }
}
`

func save(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.lib")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// readAll reads every cell of a text.
func readAll(ctx context.Context, text string) (map[string]*circuit.Cell, *Library, error) {
	f := &file{path: "a.lib", text: text}
	if err := f.index(ctx); err != nil {
		return nil, nil, err
	}
	l := merge([]*file{f})
	_, err := l.Cells(ctx, l.Names()...)
	return l.cells, l, err
}

func sampleCells(t *testing.T) map[string]*circuit.Cell {
	t.Helper()
	cells, l, err := readAll(t.Context(), sample)
	if err != nil || len(l.Warnings()) > 0 {
		t.Fatal(err, l)
	}
	return cells
}

func near(got, want float32) bool { return math.Abs(float64(got-want)) < 1e-3 }

func TestTablesComeInPicosecondsWithTheSlewFirst(t *testing.T) {
	buffer := sampleCells(t)["BUF"]
	delay := buffer.Arcs[0].Delay[constraint.Rise]
	for _, c := range [][3]float32{{10, 1, 100}, {40, 3, 600}, {15, 2, 250}, {60, 5, 1000}, {0, 0, -100}} {
		if got := delay.At(c[0], c[1]); !near(got, c[2]) {
			t.Errorf("%g ps and %g fF give %g ps, want %g", c[0], c[1], got, c[2])
		}
	}
	if in := buffer.Pins[1].Capacitance; !near(in[constraint.Rise], 1) || !near(in[constraint.Fall], 2) || !near(buffer.Pins[0].MaxLoad, 100) {
		t.Errorf("pins %+v", buffer.Pins)
	}
}

func TestAMissingSenseFollowsFromTheFunction(t *testing.T) {
	gate := sampleCells(t)["AOI"]
	if len(gate.Arcs) != 2 || gate.Arcs[1].From != 1 || gate.Arcs[1].Causes != (timingSense{0, constraint.Rising}) || !near(gate.Pins[2].Capacitance[0], 3) {
		t.Fatalf("%+v", gate)
	}
	high := []circuit.Level{2: circuit.High, 3: circuit.Unknown}
	if gate.Pins[3].Function.Level(high) != circuit.Low || gate.Arcs[0].When.Level(high) != circuit.Low || gate.Pins[3].Function.Level(nil) != circuit.Unknown {
		t.Error("a high C must hold the output low, and rule out the arcs")
	}
}

func TestOperatorsBindAsTheReferenceSays(t *testing.T) {
	for text, want := range map[string]func(a, b, c bool) bool{
		"A | B & C":     func(a, b, c bool) bool { return a || b && c },
		"(!A * B&!C)":   func(a, b, c bool) bool { return !a && b && !c },
		"A ^ B * C":     func(a, b, c bool) bool { return a != b && c },
		"!A B' + !(!C)": func(a, b, c bool) bool { return !a && !b || c },
		"(A+0)(B&1)!C":  func(a, b, c bool) bool { return a && b && !c },
	} {
		cells, _, err := readAll(t.Context(), fmt.Sprintf("library (l) { cell (X) { pin (A, B, C) {} pin (Y) { function : %q; } } }", text))
		if err != nil {
			t.Fatal(err)
		}
		for row := range 8 {
			a, b, c := row&1 != 0, row&2 != 0, row&4 != 0
			if got := cells["X"].Pins[3].Function.Level([]circuit.Level{circuit.LevelOf(a), circuit.LevelOf(b), circuit.LevelOf(c), 0}); got != circuit.LevelOf(want(a, b, c)) {
				t.Errorf("%s is wrong for %t, %t, %t", text, a, b, c)
			}
		}
	}
}

func TestBusesBecomeBitsThatMayDifferFromTheirBus(t *testing.T) {
	ram := sampleCells(t)["RAM"]
	var got []string
	for _, a := range ram.Arcs {
		got = append(got, fmt.Sprint(ram.Pins[a.From].Name, ">", ram.Pins[a.To].Name, " ", a.Kind, a.Causes[constraint.Rise]))
	}
	want := []string{"CK>D[1] 5 1", "CK>D[0] 5 1", "CK>Q[1] 2 2", "CK>Q[0] 2 2", "D[1]>Q[1] 0 3", "D[0]>Q[0] 0 3"}
	if !slices.Equal(got, want) || !near(ram.Pins[1].Capacitance[0], 9) || !near(ram.Pins[2].Capacitance[0], 5) {
		t.Errorf("arcs %q, pins %+v", got, ram.Pins)
	}
}

func TestFilesInOtherUnitsAndThresholdsAreConvertedToTheFirst(t *testing.T) {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write([]byte(sample))
	_ = writer.Close()
	first := save(t, `library (l) { time_unit : "1ps"; capacitive_load_unit (1, ff);
		slew_lower_threshold_pct_rise : 30; slew_upper_threshold_pct_rise : 70; cell (RAM) {} }`)
	l, err := Open(t.Context(), first, save(t, packed.String()))
	if err != nil {
		t.Fatal(err)
	}
	buffers, err := l.Buffers(t.Context())
	if err != nil || len(buffers) != 1 || l.Units != (Units{1, 1, 1}) {
		t.Fatal(err, buffers, l.Units)
	}
	if arc := buffers[0].Arcs[0]; !near(arc.Slew[0].At(0, 0), 40) || !near(arc.Delay[0].At(5, 1), 100) {
		t.Errorf("slew %v, delay %v: slews from 30%% to 70%% are half of those from 10%% to 90%%", arc.Slew[0], arc.Delay[0])
	}
	cells, _ := l.Cells(t.Context(), "RAM", "absent")
	if warnings := l.Warnings(); len(cells[0].Pins) > 0 || cells[1] != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "1 cell again") {
		t.Errorf("cells %v, warnings %q", cells, warnings)
	}
}

func TestFaultsAreNamedWithTheirPlace(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"library (sample)", "VERSION 5.8 ;", `a.lib:2:1: found "VERSION", expected "library"`},
		{`"1ns"`, `"1 hour"`, `a.lib:3:3: found the unit "1 hour", expected a time`},
		{"pct_rise : 90", "pct_rise : 5", "a.lib:2:1: found slew thresholds of 10% and 5%"},
		{"bit_from : 1", "bit_from : 1e9", "expected at most 65536"},
		{"direction : output", "direction output", `expected ":" or "(" after "direction"`},
		{"cell (AOI) {", "cell (AOI {", `a.lib:27:13: found "{", expected ")"`},
		{"default_input", "\x01", "control character"},
	} {
		_, _, err := readAll(t.Context(), strings.Replace(sample, c.from, c.to, 1))
		if _, ok := errors.AsType[lefdef.Diagnostic](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %s", c.to, err, c.want)
		}
	}
}

func TestFaultsThatOpenSTAForgivesBringAWarning(t *testing.T) {
	const scaled = "nom_voltage : 1; k_volt_cell_rise : -0.4; operating_conditions (low) { voltage : 0.9; }"
	for _, c := range []struct{ from, to, want string }{
		{"0.3, 0.4", "0.3, x", `a.lib:20:17: skipped "x", which is no number`},
		{"0.3, 0.4", "0.3", "a.lib:19:9: found a table of 5 values, expected the 6"},
		{"0.001, 0.003", "0.003, 0.001", "skipped the point 0.001"},
		{"cell_rise (turned)", "cell_rise (other)", `no lu_table_template defines "other"`},
		{"cell_rise (turned)", "cell_fall (turned)", "found cell_fall with no fall_transition"},
		{"cell_rise (turned)", "cell_fall (turned)", "found rise_transition with no cell_rise"},
		{"cell_rise (turned)", "rise_propagation (turned)", "no table of delays"},
		{`values ("0.08")`, "", "lacks its values"},
		{"variable_2 : input_net_transition", "variable_2 : output_net_length", "no slew and no load"},
		{`related_pin : "A";`, "", "no related_pin"},
		{"setup_rising", "non_seq_setup_rising", "non-sequential setup check"},
		{"falling_edge", "falling", `unknown type "falling"`},
		{"bus_type : word", "bus_type : byte", `all of "D"`},
		{"direction : output", "direction : sideways", `a.lib:15:7: skipped the direction "sideways"`},
		{"cell (AOI)", "cell ()", "with no name or value"},
		{"cell (AOI) {", "cell (AOI) { include_file (pins.lib);", `skipped the include_file "pins.lib"`},
		{"cell (AOI)", "include_file (absent.lib); cell (AOI)", `"absent.lib" cannot be read`},
		{"cell (AOI)", `bus_naming_style : "%s_%d"; cell (AOI)`, "bus_naming_style"},
		{"cell (AOI)", scaled + "cell (AOI)", "nominal voltage"},
	} {
		_, l, err := readAll(t.Context(), strings.Replace(sample, c.from, c.to, 1))
		if err != nil {
			t.Errorf("with %s: %v", c.to, err)
		} else if got := strings.Join(l.Warnings(), "\n"); !strings.Contains(got, c.want) {
			t.Errorf("with %s: got %s, want %s", c.to, got, c.want)
		}
	}
}

func TestAMisshapenTableIsFittedRowByRow(t *testing.T) {
	cells, _, _ := readAll(t.Context(), strings.NewReplacer("0.1, 0.2, 0.4", "0.1", "0.6", "0.6, 0.7").Replace(sample))
	if got := cells["BUF"].Arcs[0].Delay[constraint.Rise].Values; !slices.EqualFunc(got, []float32{100, 300, 0, 400, 0, 600}, near) {
		t.Errorf("got %v", got)
	}
}

func TestAllOfOpenSTAsGrammarIsRead(t *testing.T) {
	for from, to := range map[string]string{
		`time_unit : "1ns" ;`:            `VDD = 1.8; cell=2 time_unit : "1ns" comment : "c:\\"`,
		"direction : output; function":   "direction : output function",
		"max_capacitance : 0.1;":         "max_capacitance : 0.1 leakage () { }",
		"vih : 0.7 * VDD; }":             "} vih : 0.7\n* VDD -\n1;",
		`related_pin : "A B"`:            "related_pin : \"A \\\nB\"",
		"input_voltage (cmos) { vih : 0": "operating_conditions (cmos) { vih : 0",
	} {
		cells, l, err := readAll(t.Context(), strings.Replace(sample, from, to, 1))
		if err != nil || len(l.Warnings()) > 0 || !reflect.DeepEqual(cells, sampleCells(t)) {
			t.Errorf("with %s: %v, or other cells", to, err)
		}
	}
	cells, _, err := readAll(t.Context(), strings.Replace(sample, "bus (Q)", "bus (Q, R)", 1))
	if err != nil || len(cells["RAM"].Pins) != 7 || len(cells["RAM"].Arcs) != 10 {
		t.Errorf("a group of two buses gives %+v, %v", cells["RAM"], err)
	}
}

func TestAnIncludedFileIsPartOfItsLibrary(t *testing.T) {
	head, rest, _ := strings.Cut(sample, "  cell (AOI)")
	part := save(t, "cell (AOI)"+strings.TrimSuffix(rest, "}\n"))
	cells, l, err := readAll(t.Context(), head+"include_file ("+part+");\n}")
	if err != nil || len(l.Warnings()) > 0 || !reflect.DeepEqual(cells, sampleCells(t)) {
		t.Errorf("got %v, or other cells", err)
	}
	part = save(t, "cell (A) {}\ncell B")
	if _, _, err := readAll(t.Context(), head+"include_file ("+part+");\n}"); err == nil || !strings.HasPrefix(err.Error(), part+":2:") {
		t.Errorf("got %v", err)
	}
}

func TestAFileCutOffAnywhereIsRefusedBeforeAnyCellIsRead(t *testing.T) {
	for end := strings.Index(sample, "(sample)"); end < strings.LastIndex(sample, "}"); end++ {
		if err := (&file{text: sample[:end]}).index(t.Context()); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Fatalf("cut after %q: %v", sample[max(end-30, 0):end], err)
		}
	}
}

func TestAMissingFileAndACancelledRunAreErrors(t *testing.T) {
	if _, err := Open(t.Context(), "absent.lib"); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "absent.lib: ") {
		t.Error(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Open(ctx, save(t, sample)); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func publicLibraries(t testing.TB) []string {
	paths, _ := filepath.Glob("../../../../shared/bench/liberty/*.lib*")
	if paths == nil {
		t.Skip("needs the public libraries in ../shared")
	}
	return paths
}

func TestEveryCellOfThePublicLibrariesIsRead(t *testing.T) {
	for _, path := range publicLibraries(t) {
		l, err := Open(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		cells, err := l.Cells(t.Context(), l.Names()...)
		if err != nil || len(l.Warnings()) > 0 || !slices.ContainsFunc(cells, func(c *circuit.Cell) bool { return len(c.Arcs) > 0 }) {
			t.Errorf("%s: error %v, warnings %q", path, err, l.Warnings())
		}
	}
}

// BenchmarkRead compares finding the cells of a library with reading them all.
func BenchmarkRead(b *testing.B) {
	l, err := Open(b.Context(), publicLibraries(b)[0])
	if err != nil {
		b.Fatal(err)
	}
	text := l.files[0].text
	b.Run("find", func(b *testing.B) {
		for b.SetBytes(int64(len(text))); b.Loop(); {
			_ = (&file{text: text}).index(b.Context())
		}
	})
	b.Run("read", func(b *testing.B) {
		for b.SetBytes(int64(len(text))); b.Loop(); {
			_, _, _ = readAll(b.Context(), text)
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add(`library (l) { cell (L) { latch (IQ, IQN) { data_in : "D"; } bundle (D) { members (D0, D1); } pin (Q) { three_state : "D0 ^ 1"; } } }`)
	f.Fuzz(func(t *testing.T, text string) {
		cells, l, err := readAll(t.Context(), text)
		if err != nil {
			if d, ok := errors.AsType[lefdef.Diagnostic](err); !ok || d.Line < 1 {
				t.Fatalf("an error with no place: %v", err)
			}
			return
		}
		l.Warnings()
		for _, cell := range cells {
			cell.BufferPins()
			for _, a := range cell.Arcs {
				for edge, causes := range a.Causes {
					if causes != 0 && math.IsNaN(float64(a.Delay[edge].At(0, 0))) {
						t.Fatalf("%s has a delay that is no number", cell.Name)
					}
				}
			}
		}
	})
}
