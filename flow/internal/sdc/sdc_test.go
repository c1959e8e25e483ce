package sdc

import (
	"bytes"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"

	"dualplace/flow/internal/tcl"
)

func write(t testing.TB, text string) string {
	path := filepath.Join(t.TempDir(), "a.sdc")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFilesReadAlikeHoweverTheyAreSaved(t *testing.T) {
	const text = "# Made by hand\ncreate_clock -period 2 \\\n  clk\n"
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	fmt.Fprint(packer, text)
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil || packer.Close() != nil {
		t.Fatal(err)
	}
	for _, saved := range []string{"\ufeff" + text, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"), packed.String(), wide} {
		got, warnings, err := Read(t.Context(), chip(), write(t, saved))
		if err != nil || len(warnings) > 0 {
			t.Fatalf("%q: %v %v", saved, warnings, err)
		}
		expect(t, got, mustRead(t, text).Constraints)
	}
}

func TestLaterFilesSeeEarlierOnes(t *testing.T) {
	t.Setenv("CLOCK_PERIOD", "4")
	got, _, err := Read(t.Context(), chip(), write(t, "set period $::env(CLOCK_PERIOD); exit"), write(t, "create_clock -period $period clk"))
	if err != nil || got.Clocks[0].Period != 4000 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestOtherFilesAreNotTakenForConstraints(t *testing.T) {
	for path, want := range map[string]string{
		write(t, "\nVERSION 5.8 ;\nDESIGN top ;"):     `:2: found "VERSION", expected an SDC command`,
		write(t, "library (cells) {\n area : 1;\n}"):  `:1: found "library", expected an SDC command`,
		write(t, "module top(a);\n input [3:0] a {;"): `:1: found "module", expected an SDC command`,
		write(t, ""): ": the file is empty",
		filepath.Join(t.TempDir(), "missing.sdc"): ": cannot read the file",
	} {
		if _, warnings, err := Read(t.Context(), chip(), path); err == nil || !strings.HasPrefix(err.Error(), path+want) || len(warnings) > 0 {
			t.Errorf("got %v and %v, want %s", err, warnings, want)
		}
	}
}

// The public files name other designs' objects, so only their language and options are on trial.
func TestPublicFilesHaveNoUnknownCommand(t *testing.T) {
	paths, _ := fs.Glob(os.DirFS("../../../../shared/bench"), "*/*.sdc")
	if len(paths) == 0 {
		t.Skip("../shared is absent")
	}
	for _, path := range paths {
		got, warnings, err := Read(t.Context(), chip(), "../../../../shared/bench/"+path)
		if err != nil || len(got.Clocks) == 0 || strings.Contains(strings.Join(warnings, "\n"), "unknown command") {
			t.Errorf("%s: %v %v", path, err, warnings)
		}
	}
}

func TestWrittenOutFilesTakeWorkInProportionToTheirLength(t *testing.T) {
	const instances = 20_000
	// The file's own allowance is all there is, and a query that looked at every name would use it up.
	r := newReader(t.Context(), large(instances), tcl.Limits{Work: 1 << 10, Memory: 8 << 20})
	if err := r.interp.Run(write(t, writtenOut(instances))); err != nil {
		t.Fatal(err, r.warnings.list())
	}
	got := r.result()
	expect(t, []int{len(got.InputDelays), len(got.Exceptions)}, []int{instances / 50, instances / 50})
}

func BenchmarkWrittenOut(b *testing.B) {
	for _, instances := range []int{150_000, 1_500_000} {
		b.Run(fmt.Sprint(instances), func(b *testing.B) {
			netlist, path := large(instances), write(b, writtenOut(instances))
			for b.Loop() {
				if _, _, err := Read(b.Context(), netlist, path); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestNoArgumentsCrashACommand(t *testing.T) {
	const prelude = "rename source {}; rename glob {}; set v {a {b c}}; set w(k) 1; " + twoClocks
	// What Tcl and SDC commands take: numbers, lists, names, handles, subcommands and options.
	pool := strings.Fields(`0 1 2 -1 0.5 99999999999 end {} {{}} "\{" \\ * ? / é v w w(k) $v 1\t2\t3 %s %*d %c (a)|(b) clk b rst d tap div div/Q
		ck */* core BUF8 DFF/Q cell#7 pin#2#4 pin#7#0 lib_cell#5 lib_pin#1#0 net#0 clock#1 port#9 name clocks is_macro
		set get unset for range index is map replace first repeat join eval -- -all -inline -indices -index -start -nocase -regexp
		-hierarchical -of_objects -filter -clock -from -to -through -source -period -name -edges -divide_by -group -lib_cell -add`)
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range newReader(t.Context(), chip(), tcl.DefaultLimits).interp.Commands() {
		if hasWord(ignoredCommands+unmodelledCommands, name) {
			continue
		}
		script := bytes.NewBufferString(prelude)
		for range 100 {
			words := []string{name}
			for range random.IntN(6) {
				words = append(words, pool[random.IntN(len(pool))])
			}
			fmt.Fprintf(script, "catch {%s}\n", strings.Join(words, " "))
		}
		if err := tryScript(t, script.String()).err; err != nil && !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s: an error got past catch: %v", name, err)
		}
	}
}

func FuzzConstraints(f *testing.F) {
	for _, seed := range []string{
		"create_generated_clock -name g -source div/CK -edges {1 3 5} -edge_shift {0 1 0} -add -master_clock clk div/Q; delete_clock clk",
		"set_input_delay 1 -clock b -add_delay [remove_from_collection [all_inputs -no_clocks] {d[1:0]}]; set_load -wire_load 1 q",
		"set_multicycle_path 2 -from [all_registers -clock clk] -through [get_nets -of [get_pins -hier */Q]] -to pin#2#0",
		"get_cells -regexp -filter {ref_name =~ D.* && !(is_macro || defined(name))} core.*; get_pins -of_objects clock#0",
		"set_disable_timing -from A [get_lib_cells *]; set_timing_derate -late 2 tap; set_driving_cell -lib_cell lib_cell#5 rst",
		"set_clock_groups -group b; set_clock_uncertainty -from b -to * 1; set_clock_latency -source 1 clk2; set_sense -stop_propagation *",
		"current_instance core; foreach_in_collection c [sort_collection [get_cells] {ref_name name}] {get_property $c full_name}",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, script string) {
		o := tryScript(t, "rename source {}; rename glob {}; "+twoClocks+script)
		if o.err != nil {
			if !strings.HasPrefix(o.err.Error(), "a.sdc") {
				t.Errorf("the error has no place: %v", o.err)
			}
			return
		}
		for _, c := range o.Clocks {
			if !(c.Period > 0) || math.IsInf(c.Period, 0) || int(c.Master) >= len(o.Clocks) {
				t.Errorf("unsound clock %+v", c)
			}
		}
		expect(t, tryScript(t, "rename source {}; rename glob {}; "+twoClocks+script), o)
	})
}
