package sdc

import (
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"dualplace/flow/internal/tcl"
)

// endlessPrelude is one line. It makes a long text, a list, a list of numbers, a dictionary and an array.
const endlessPrelude = `create_clock -period 2 clk; set s [string repeat "aBé1 " 400]; set i 0; ` +
	`foreach k [lrepeat 500 0] {set n [expr {[incr i] * 7919 % 1009}]; lappend l Item_$n; lappend ns $n.5; dict set d k$n $n; set a(k$n) $n}` + "\n"

// endlessBodies are the bodies of loops that never end.
var endlessBodies = map[string]string{
	"empty":            ``,
	"set":              `set x 1; set y $x`,
	"incr":             `incr i`,
	"unknown":          `i++`,
	"unknown-long":     `set_a_very_long_name_that_no_tool_has_ever_known_of_[incr i]`,
	"unknown-report":   `report_checks; sta::report_wns; 3`,
	"proc":             `proc p {a {b 1}} {global i; upvar s t; return $a}; p 1`,
	"proc-call":        `if {$i < 501} {proc p {a b c} {set d 1}; incr i}; p 1 2 3`,
	"recursion":        `proc p n {if {$n} {p [incr n -1]; p $n}}; p 99`,
	"deep-error":       `proc p n {if {$n} {p [incr n -1]} else {error x}}; catch {p 200}`,
	"deep-rethrow":     `proc p n {try {if {$n} {p [incr n -1]} else {error x}} finally {}}; catch {p 100}`,
	"apply":            `apply {{a b} {list $a}} 1 2`,
	"namespace":        `namespace eval n {variable v 1; namespace current}`,
	"catch":            `catch {error x}; catch {set nothing}`,
	"catch-option":     `catch {string nothing}; catch {get_cells -nothing}`,
	"eval":             `eval set x [incr i]`,
	"subst":            `subst {$i [set i] \n}`,
	"switch":           `switch -glob -- $i {a* {} b* {} c* {} default {}}`,
	"info":             `info commands; info vars`,
	"array-set":        `set a(k[expr {[incr i] % 1000}]) $i`,
	"array-grow":       `set a([incr i]) 1`,
	"array-names":      `array names a`,
	"array-size":       `array size a`,
	"array-copy":       `array set b [array get a]; array unset b`,
	"expr":             `expr {$i * 3 + $i / 2 - $i % 7 << 1}`,
	"expr-real":        `expr {sin($i) * 1.5e3 + pow($i, 0.3) + max(1, 2.5)}`,
	"expr-unbraced":    `expr $i + 1.5 * $i`,
	"expr-power":       `expr {1 ** 64 + -1 ** 63 + 3 ** 39}`,
	"expr-fmod":        `expr {fmod(1e308, 1.1e-300)}`,
	"expr-tiny":        `set x 4.9406564584124654e-324; expr {$x * 1}`,
	"expr-in":          `expr {"x" in $l}`,
	"format":           `format "%d %s %5.2f" $i x 1.5`,
	"format-wide":      `format %.700f 1e-300`,
	"format-flags":     `format %[string repeat - 999]d 1`,
	"scan":             `scan "12 ab 1.5" "%d %s %f" x y z`,
	"scan-long":        `scan $s {%[^x]}`,
	"regexp":           `regexp {^(\w+)_(\d+)$} Item_12 x y z`,
	"regexp-long":      `regexp {(a|B|é|1| )*x} $s`,
	"regexp-counted":   `regexp {(.?){500}x} $s`,
	"regexp-all":       `regexp -all -inline {.*x|.} $s`,
	"regexp-fresh":     `regexp "a\{900\}[incr i]" a`,
	"regexp-classes":   `regexp -nocase "\[\\pL\\pN\][incr i]" a`,
	"regsub":           `regsub -all {\w} $s {&&}`,
	"string-case":      `string toupper $s; string tolower $s`,
	"string-index":     `string index $s end; string range $s 5 end-5`,
	"string-reverse":   `string reverse $s`,
	"string-map":       `string map -nocase {a b} $s`,
	"string-match":     `string match -nocase {*[x-z]*} $s`,
	"string-is":        `string is alnum [string repeat é 999]`,
	"string-short":     `string length a; string equal -nocase a b; string is integer -strict 1`,
	"append":           `append t x`,
	"lappend":          `lappend t x`,
	"split":            `split $s {}; split $s`,
	"list":             `llength [linsert $l 0 x]`,
	"list-short":       `lindex {a b c d e f g h} 3; lrange {a b c} 0 1`,
	"list-quoted":      `list $s "\{$s"`,
	"lsort":            `lsort $l`,
	"lsort-dictionary": `lsort -dictionary $l`,
	"lsort-real":       `lsort -real -index 0 $ns`,
	"lsearch":          `lsearch -nocase -exact $l x; lsearch -real -exact $ns 0`,
	"lsearch-regexp":   `lsearch -regexp $l {.*x}`,
	"foreach":          `foreach {x y} $l {}`,
	"lmap":             `lmap x $l {set x}`,
	"dict":             `dict size $d; dict keys $d`,
	"dict-set":         `dict set d k1 $i; dict get $d k1`,
	"dict-grow":        `dict set d [incr i] 1`,
	"proc-grow":        `proc p[incr i] {} {}`,
	"dict-exists":      `dict exists "\{" a`,
	"file":             `file exists a/b; file normalize a`,
	"file-split":       `file dirname [string repeat a/ 500]`,
	"pwd":              `pwd`,
	"glob":             `glob *`,
	"harmless":         `set_max_fanout 1`,
	"unmodelled":       `set_data_check`,
	"get_ports":        `get_ports {d[1:0]}`,
	"get_cells":        `get_cells *7*`,
	"get_cells-hier":   `get_cells -hierarchical data_reg?7*`,
	"get_cells-regexp": `get_cells -regexp {.*(a|r)+.*x}`,
	"get_cells-nocase": `get_cells -nocase *X`,
	"get_pins":         `get_pins */D`,
	"get_pins-hier":    `get_pins -hierarchical *x*`,
	"unmatched":        `get_pins x[incr i]`,
	"of_objects":       `get_cells -of_objects [get_pins -of_objects [get_cells *]]`,
	"filter":           `get_cells -filter {ref_name == DFF && name =~ *7*}`,
	"filter-short":     `get_ports clk -filter {direction == in}`,
	"all_registers":    `all_registers -clock clk -data_pins; all_inputs -no_clocks`,
	"collections":      `remove_from_collection [all_registers] [sort_collection [all_inputs] name]`,
	"properties":       `get_object_name [all_registers]`,
	"create_clock":     `create_clock -name c[incr i] -period 1`,
	"generated_clock":  `create_generated_clock -name g -source clk -divide_by 2 clk2; get_property [get_clocks g] period`,
	"input_delay":      `set_input_delay 1 -clock clk rst`,
	"input_delays":     `set_input_delay 1 -clock clk [all_inputs]; set_load 1 [all_outputs]`,
	"false_path":       `set_false_path -from clk -to rst`,
	"false_paths":      `set_false_path -through [all_registers]`,
	"clock_settings":   `set_clock_uncertainty 1 clk; set_clock_latency 1 clk; set_timing_derate 1; set_units -time ns`,
}

func runEndless(tb testing.TB, body string, limits tcl.Limits) error {
	_, _, err := newReader(tb.Context(), large(2000), limits).read(write(tb, endlessPrelude+"while 1 {"+body+"}"))
	return err
}

func TestEveryEndlessScriptIsRefusedAtItsLine(t *testing.T) {
	for name, body := range endlessBodies {
		err := runEndless(t, body, tcl.Limits{Work: 1 << 24, LoopWork: 1 << 22, Memory: 64 << 20})
		if err == nil || !strings.Contains(err.Error(), ".sdc:2: the script has not ended") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAnEndlessLoopGainsNothingFromALargeDesignAndNamesUnknownCommands(t *testing.T) {
	script := twoClocks + "frob\nfor {set i 0} {$i < 4} {i++} {\nset_load 1 q\n}"
	_, _, err := newReader(t.Context(), chip(), tcl.Limits{Work: 1 << 60, LoopWork: 1 << 22, Memory: 8 << 20}).read(write(t, script))
	for _, want := range []string{".sdc:3: the script has not ended", `"i++" at `, `"frob" at `} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestARecursionIsBoundedLikeALoop(t *testing.T) {
	r := newReader(t.Context(), chip(), tcl.Limits{Work: 1 << 60, LoopWork: 1 << 22, Memory: 8 << 20})
	if _, _, err := r.read(write(t, endlessBodies["recursion"])); err == nil || !strings.Contains(err.Error(), "limit of work") {
		t.Errorf("got %v", err)
	}
}

func TestAShortLoopMayUseTheAllowanceOfALargeDesign(t *testing.T) {
	r := newReader(t.Context(), large(2000), tcl.Limits{Work: 1 << 30, LoopWork: 1 << 10, Memory: 8 << 20})
	if _, _, err := r.read(write(t, "for {set i 0} {$i < 64} {incr i} {get_cells *$i*}")); err != nil {
		t.Error(err)
	}
}

func TestOnlyALoopThatNearsItsBoundMayUseThatAllowanceForLong(t *testing.T) {
	for head, ends := range map[string]bool{
		"for {set i 0} {$i < 512} {incr i}":                    true,
		"set i 512; while {[incr i -1] >= 0}":                  true,
		"for {set i 0} {$i < 512} {incr i -1}":                 false,
		"for {set i 0} {$i < 512} {set i [expr {($i+1) % 9}]}": false,
		"for {set i 0} {$i < 1000000} {incr i}":                false,
	} {
		r := newReader(t.Context(), chip(), tcl.Limits{Work: 1 << 60, LoopWork: 1 << 10, Memory: 8 << 20})
		if _, _, err := r.read(write(t, head+" {get_cells -quiet *$i*}")); (err == nil) != ends {
			t.Errorf("%s: got %v", head, err)
		}
	}
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkEndless reports the processor time until each loop is refused. With -short it scales up a sample.
func BenchmarkEndless(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(25)) // As the command has it.
	limits, scale := limitsFor(large(2000)), 1.0
	if testing.Short() {
		scale = 64
		limits.Work, limits.LoopWork = limits.Work/int64(scale), limits.LoopWork/int64(scale)
	}
	for _, name := range slices.Sorted(maps.Keys(endlessBodies)) {
		b.Run(name, func(b *testing.B) {
			start := processorTime(b)
			for b.Loop() {
				if err := runEndless(b, endlessBodies[name], limits); err == nil || !strings.Contains(err.Error(), "limit") {
					b.Fatal(err)
				}
			}
			b.ReportMetric(scale*(processorTime(b)-start).Seconds()/float64(b.N), "cpu-s/refusal")
		})
	}
}
