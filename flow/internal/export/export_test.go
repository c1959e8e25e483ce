package export

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"dualplace/placer/geom"
)

func render(t *testing.T, write func(io.Writer) error) []byte {
	t.Helper()
	var text bytes.Buffer
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

// replay runs the script twice on the stand-in database after the set-up, and returns its errors and the final state.
func replay(t *testing.T, setUp string, macros ...Macro) string {
	t.Helper()
	if _, err := exec.LookPath("tclsh"); err != nil {
		t.Skip("tclsh is not on PATH")
	}
	script := filepath.Join(t.TempDir(), "replay.tcl")
	if err := os.WriteFile(script, render(t, Placement{1000, macros}.Tcl), 0o644); err != nil {
		t.Fatal(err)
	}
	tclsh := exec.CommandContext(t.Context(), "tclsh")
	tclsh.Env = append(os.Environ(), "SCRIPT="+script)
	tclsh.Stdin = strings.NewReader("source testdata/database.tcl\n" + setUp +
		"\nif {[catch {source $env(SCRIPT); source $env(SCRIPT)} message]} {puts $message}\nreport\n")
	out, err := tclsh.CombinedOutput()
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func moved(name string, x int64, orient geom.Orient) Macro {
	return Macro{name, "RAM", geom.Placement{X: x, Y: 50, Orient: orient}, geom.Margin{Left: 1, Bottom: 2, Right: 3, Top: 4}, true}
}

// strips is what the stand-in database reports for the blockages around a macro at x, y.
func strips(x, y int64, halo geom.Margin) string {
	body := geom.Rect{X0: x, Y0: y, X1: x + 20, Y1: y + 10}
	all := body.Grow(halo)
	return fmt.Sprintf(strings.Repeat("blockage %d %d %d %d\n", 4), all.X0, all.Y0, body.X0, all.Y1, body.X1, all.Y0, all.X1, all.Y1,
		body.X0, all.Y0, body.X1, body.Y0, body.X0, body.Y1, body.X1, all.Y1)
}

func TestReplayMovesLocksAndRenewsBlockages(t *testing.T) {
	stays := moved("rom", 500, geom.N)
	stays.Moved = false
	a := moved("a", 100, geom.N)
	got := replay(t, "odb::dbBlockage_create block 0 0 9 9 [Instance new a RAM LOCKED]\nInstance new rom RAM FIRM", a, stays)
	// The die's corner leaves the macro that stays two strips.
	want := "100 50 R0 LOCKED\n0 0 R0 FIRM\nblockage 20 0 23 14\nblockage 0 10 20 14\n" + strips(100, 50, a.Halo)
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestUnevenHalosTurnWithTheMacro(t *testing.T) {
	for orient := geom.N; orient <= geom.E; orient++ {
		m := moved("a", 100, orient)
		want := fmt.Sprintf("100 50 %s LOCKED\n", odbOrients[orient]) + strips(100, 50, orient.Margin(m.Halo))
		if got := replay(t, "Instance new a RAM", m); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestReplayScalesToTheUnitsOfTheDatabase(t *testing.T) {
	want := "200 100 R0 LOCKED\n" + strips(200, 100, geom.Margin{Left: 2, Bottom: 4, Right: 6, Top: 8})
	if got := replay(t, "set units 2000\nInstance new a RAM", moved("a", 100, geom.N)); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got := replay(t, "set units 100\nInstance new a RAM", moved("a", 105, geom.N)); !strings.HasSuffix(got, "design's 100\n0 0 R0 NONE\n") {
		t.Errorf("a place that the database cannot hold gave\n%s", got)
	}
}

func TestReplayKeepsNamesAsText(t *testing.T) {
	for _, name := range []string{`g\[1\].u/ram\[0\]`, "[exit]$x", "a}b", "{a", `tail\`, `"q`, "#c;d", "größe", `a\{b`} {
		setUp := fmt.Sprintf("Instance new [encoding convertfrom utf-8 [binary decode hex %x]] RAM", name)
		if got := replay(t, setUp, moved(name, 100, geom.N)); !strings.HasPrefix(got, "100 50 R0 LOCKED\n") {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestAFailedReplayLeavesTheDesignAsItWas(t *testing.T) {
	other := moved("b", 0, geom.N)
	other.Master = "ROM"
	for want, second := range map[string]Macro{
		"no instance c": moved("c", 0, geom.N), "placed as a ROM": other, "is at 1000 50 MX instead of 2000": moved("b", 2000, geom.FS),
	} {
		got := replay(t, "Instance new a RAM PLACED\nInstance new b RAM", moved("a", 100, geom.S), second)
		if !strings.Contains(got, want) || !strings.HasSuffix(got, "\n0 0 R0 PLACED\n0 0 R0 NONE\n") {
			t.Errorf("want %q and no change, got\n%s", want, got)
		}
	}
}

func TestLibreLaneGetsMicronsAndUnescapedBrackets(t *testing.T) {
	p := Placement{2000, []Macro{moved(`u\[0\].ram`, 17_000_010, geom.FS), moved("no", 3000, geom.N)}}
	var want, fromJSON, fromYAML any
	err := json.Unmarshal([]byte(`{"MACROS": {"RAM": {"instances": {
		"u[0].ram": {"location": [8500.005, 0.025], "orientation": "FS"}, "no": {"location": [1.5, 0.025], "orientation": "N"}}}}}`), &want)
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(render(t, p.LibreLaneJSON), &fromJSON); err != nil || !reflect.DeepEqual(fromJSON, want) {
		t.Errorf("JSON: %v (error %v)", fromJSON, err)
	}
	if err := yaml.Unmarshal(render(t, p.LibreLaneYAML), &fromYAML); err != nil || !reflect.DeepEqual(fromYAML, want) {
		t.Errorf("YAML: %v (error %v)", fromYAML, err)
	}
	if cfg := render(t, p.LibreLaneCfg); !bytes.HasSuffix(cfg, []byte("\nu[0].ram 8500.005 0.025 FS\nno 1.5 0.025 N\n")) {
		t.Errorf("placement file:\n%s", cfg)
	}
}
