package tcl

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var smallLimits = Limits{Work: 1 << 26, Memory: 8 << 20}

func evaluate(t *testing.T, script string) (string, error) {
	return New(t.Context(), smallLimits).RunText("a.tcl", script)
}

func languageCases(t testing.TB) (scripts, results []string) {
	text, err := os.ReadFile("testdata/language.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(string(text), "\n") {
		if script, result, found := strings.Cut(line, "  ==>  "); found {
			scripts, results = append(scripts, script), append(results, result)
		}
	}
	return scripts, results
}

func TestScriptsMeanWhatTheyDoInTcl(t *testing.T) {
	scripts, results := languageCases(t)
	for i, script := range scripts {
		got, err := evaluate(t, script)
		if err != nil {
			got = "ERROR"
		}
		if got != results[i] {
			t.Errorf("%s\n got %s (%v)\nwant %s", script, got, err, results[i])
		}
	}
}

func TestTclshGivesTheStoredResults(t *testing.T) {
	if _, err := exec.LookPath("tclsh8.6"); err != nil {
		t.Skip("tclsh8.6 is not on PATH")
	}
	scripts, results := languageCases(t)
	driver := write(t, t.TempDir(), "driver.tcl", `fconfigure stdout -encoding utf-8
		while {[gets stdin script] >= 0} {if {[catch {[interp create] eval $script} result]} {puts ERROR} {puts $result}}`)
	tclsh := exec.CommandContext(t.Context(), "tclsh8.6", driver)
	tclsh.Stdin = strings.NewReader(strings.Join(scripts, "\n"))
	out, err := tclsh.Output()
	if want := strings.Join(results, "\n") + "\n"; err != nil || string(out) != want {
		t.Errorf("tclsh (%v) gives\n%s", err, out)
	}
}

func write(t *testing.T, dir, name, text string) string {
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return filepath.ToSlash(path)
}

func TestErrorsNameTheLineInsideLoopsAndProcedures(t *testing.T) {
	for script, want := range map[string]string{
		"set a 1\n\nset b $c":                                     `a.tcl:3: can't read "c"`,
		"proc p {} {\n list \\\n a\n error here\n}\n\np":          "a.tcl:4: here",
		"foreach x 1 {\n if 1 {\n  list \\\n a\n  error here\n}}": "a.tcl:5: here",
		"list \\\r\n a\r\nerror here\r\n":                         "a.tcl:3: here",
		"switch a {\n b {}\n a {\n  error here}}":                 "a.tcl:4: here",
		"\neval \"error [list here]\"":                            "a.tcl:2: here",
		"if 0 {error here}\nif 1 {error here}":                    "a.tcl:2: here",
		"# a comment \\\nerror no\nerror here":                    "a.tcl:3: here",
		"list\nif 1 {\n list [a\n":                                "a.tcl:2: missing close-brace",
		"list\nlist $::env(SDC_NOT_SET)":                          `a.tcl:2: the environment variable "SDC_NOT_SET" is not set`,
	} {
		if _, err := evaluate(t, script); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", script, err, want)
		}
	}
}

func TestSourcedFilesAreFoundBesideTheirCaller(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "empty.tcl", "\n")
	inner := write(t, dir, "inner.tcl", "\ufeffset from [info script]\nreturn\nerror no")
	broken := write(t, dir, "broken.tcl", "\nerror here")
	in := New(t.Context(), smallLimits)
	err := in.Run(write(t, dir, "outer.tcl", "source empty.tcl\nsource inner.tcl\nsource [file dirname [info script]]/broken.tcl"))
	if in.Get("from") != inner || err == nil || err.Error() != broken+":2: here" {
		t.Errorf("got %q and %v", in.Get("from"), err)
	}
	for _, path := range []string{dir, dir + "/missing.tcl"} {
		if _, err := evaluate(t, "\nsource {"+path+"}"); err == nil || !strings.HasPrefix(err.Error(), "a.tcl:2: source") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestGlobExpandsBracesAndTellsDirectories(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	for _, name := range []string{"io.sdc", "io.tcl", "io.v", "core.sdc"} {
		write(t, dir, name, "")
	}
	if err := os.Mkdir("old", 0o700); err != nil {
		t.Fatal(err)
	}
	got, err := evaluate(t, `list [lsort [glob {{io,core}.{sdc,tcl}}]] [glob */] [glob {io\.v}]`)
	if want := "{core.sdc io.sdc io.tcl} old/ io.v"; got != want {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func TestWhatWouldDifferFromTclIsRefusedAndNotHiddenByCatch(t *testing.T) {
	for _, script := range []string{
		`regexp {(.*?)_(.*)} a_b_c all`, `regexp -line {[^x]+} a\nb all`, `regexp {(a)\1} aa`, `expr {99999999999999999999 / 7}`,
		`format %hd 70000`, `format %#08x 255`, `format %.*f -1 1.5`, `glob {{a,{b,c}}}`, `file exists ~/a`, `subst {a[return x]b}`,
		`try {expr 1/0} trap ARITH {} {}`, `string wordend a 0`, `exec date`,
	} {
		in := New(t.Context(), smallLimits)
		told := 0
		in.Caught = func(*Error) { told++ }
		if got, err := in.RunText("a.tcl", "catch {error own}; catch {"+script+"}"); got != "1" || told != 1 {
			t.Errorf("%s: got %s, %v, and was told %d times", script, got, err, told)
		}
	}
}

func TestAllEnvironmentVariablesThatAreMissingAreNamedAtOnce(t *testing.T) {
	t.Setenv("SDC_SET", "1")
	_, err := evaluate(t, `list $::env(SDC_FIRST)
		# $env(SDC_COMMENT)
		if {[info exists ::env(SDC_TESTED)]} {list $::env(SDC_TESTED)}
		list $env(SDC_THIRD) $::env(SDC_SET) $::env(SDC_SECOND) $::env(SDC_FIRST) $::env(SDC_THIRD)`)
	if err == nil || !strings.Contains(err.Error(), "SDC_FIRST") || !strings.HasSuffix(err.Error(), "not set: SDC_SECOND, SDC_THIRD") {
		t.Errorf("got %v", err)
	}
}

func TestAnAimlessLoopWithACostlyBodyEndsAfterAFewTurns(t *testing.T) {
	for script, most := range map[string]int{"while 1 costly": 10, "set i 0; while {$i < 4} costly": 11, "proc p {} {costly; p}; p": 14} {
		in := New(t.Context(), Limits{Work: 1 << 60, LoopWork: 1 << 20, Memory: 8 << 20})
		turns := 0
		in.Define("costly", func([]string) string { turns++; in.Spend(1 << 20); return "" })
		if _, err := in.RunText("a.tcl", script); err == nil || turns > most {
			t.Errorf("%s: got %v after %d turns", script, err, turns)
		}
	}
}

func TestExitEndsOnlyTheFile(t *testing.T) {
	if _, err := evaluate(t, "proc p {} {catch {exit 0}}; foreach x 1 p; error no"); err != nil {
		t.Error(err)
	}
}

func TestScriptsRunNoProgramAndWriteNothing(t *testing.T) {
	dir := t.TempDir()
	kept := write(t, dir, "kept", "text")
	for _, script := range []string{"exec touch DIR/new", "open DIR/new w", "file mkdir DIR/new", "file delete DIR/kept", "file copy DIR/kept DIR/new"} {
		if _, err := evaluate(t, strings.ReplaceAll(script, "DIR", filepath.ToSlash(dir))); err == nil || !strings.Contains(err.Error(), "not allowed") {
			t.Errorf("%s: got %v", script, err)
		}
	}
	if left, _ := filepath.Glob(filepath.Join(dir, "*")); len(left) != 1 || filepath.ToSlash(left[0]) != kept {
		t.Errorf("the directory now holds %v", left)
	}
	if _, err := evaluate(t, "set ::env(SDC_LEAK) 1"); err != nil || os.Getenv("SDC_LEAK") != "" {
		t.Errorf("the script changed the environment (%v)", err)
	}
}

func TestRunawayScriptsEndThoughTheyCatchErrors(t *testing.T) {
	self := write(t, t.TempDir(), "self.tcl", "source [info script]")
	for script, want := range map[string]string{
		"while 1 {}":                     "limit of work",
		"while 1 {catch {while 1 {}}}":   "limit of work",
		"proc p {} {catch p}; p":         "nested more than",
		"source {" + self + "}":          "nested more than",
		"eval [string repeat {[} 5000]":  "nested more than",
		"expr [string repeat ( 5000]":    "nested more than",
		"expr [string repeat 1+ 5000]1":  "nested more than",
		"set a x; while 1 {append a $a}": "a value is larger",
		"string repeat abc 9999999999":   "a value is larger",
		"lrepeat 9999999999 a":           "a value is larger",
		"format %999999999d 1":           "bad field width",
		"expr 9**9**9":                   "does not fit",
		"set s [string repeat a 99999]; while 1 {set a([incr i]) $s}":   "holds more than",
		"string match *[string repeat a 9999]b [string repeat a 99999]": "limit of work",
	} {
		if _, err := evaluate(t, script); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", script, err, want)
		}
	}
}

// A quadratic loop would pass the limit of work many times over.
func TestLongLoopsTakeLinearWorkAndGiveMemoryBack(t *testing.T) {
	in := New(t.Context(), Limits{Work: 1 << 29, Memory: 16 << 20})
	got, err := in.RunText("a.tcl", `proc p {} {
		for {set i 0} {$i < 10000} {incr i} {lappend l item$i; dict set d all $i x; catch {set a($i) $i[error no]}}
		for {set i 0} {$i < [llength $l]} {incr i} {set last [lindex $l $i]}
		list $last [dict size [dict get $d all]]
	}; p`)
	if err != nil || got != "item9999 10000" || in.heldBytes > 4096 || in.heldBytes < 0 || in.depth != 0 {
		t.Errorf("got %q, %v, with %d bytes held at depth %d", got, err, in.heldBytes, in.depth)
	}
}

func TestInterruptStopsALoop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	in := New(ctx, DefaultLimits)
	in.Define("interrupt", func([]string) string { cancel(); return "" })
	if _, err := in.RunText("a.tcl", "interrupt; while 1 {catch {list}}"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzScript(f *testing.F) {
	scripts, _ := languageCases(f)
	for _, script := range scripts {
		f.Add(script)
	}
	f.Fuzz(func(t *testing.T, script string) {
		in := New(t.Context(), Limits{Work: 1 << 20, Memory: 1 << 20})
		for _, readsFiles := range []string{"source", "glob"} {
			delete(in.commands, readsFiles)
		}
		if _, err := in.RunText("a.tcl", script); err != nil && !strings.HasPrefix(err.Error(), "a.tcl:") {
			t.Errorf("the error has no place: %v", err)
		}
		// Any text, taken as an item, survives a list.
		in = New(t.Context(), DefaultLimits)
		if err := in.Guard(func() {
			if items := in.List(in.Join([]string{script, script})); len(items) != 2 || items[0] != script || items[1] != script {
				t.Errorf("a list gives back %q", items)
			}
		}); err != nil {
			t.Error(err)
		}
	})
}
