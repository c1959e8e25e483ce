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

func TestReplayMovesLocksAndGivesSoftHalos(t *testing.T) {
	stays := moved("rom", 500, geom.N)
	stays.Moved = false
	got := replay(t, "odb::dbBlockage_create block 0 0 9 9 [Instance new a RAM LOCKED]\n"+
		"[Instance new hard RAM] setHalo 9 9 9 9 0\nInstance new rom RAM FIRM",
		moved("a", 100, geom.FN), moved("hard", 200, geom.S), stays)
	if want := "100 50 MY LOCKED 1 2 3 4 1\n200 50 R180 LOCKED 9 9 9 9 0\n0 0 R0 FIRM 1 2 3 4 1\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestReplayUsesOneBlockageWhereThereAreNoHalos(t *testing.T) {
	for orient := geom.N; orient <= geom.E; orient++ {
		m := moved("a", 100, orient)
		box := geom.Rect{X0: 100, Y0: 50, X1: 120, Y1: 60}.Grow(orient.Margin(m.Halo))
		want := fmt.Sprintf("100 50 %s LOCKED\nblockage %d %d %d %d\n", odbOrients[orient], box.X0, box.Y0, box.X1, box.Y1)
		if got := replay(t, "rename odb::dbInst_setHalo {}\nInstance new a RAM", m); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestReplayKeepsNamesAsText(t *testing.T) {
	for _, name := range []string{`g\[1\].u/ram\[0\]`, "[exit]$x", "a}b", "{a", `tail\`, `"q`, "#c;d", "größe", `a\{b`} {
		setUp := fmt.Sprintf("Instance new [encoding convertfrom utf-8 [binary decode hex %x]] RAM", name)
		if got := replay(t, setUp, moved(name, 100, geom.N)); got != "100 50 R0 LOCKED 1 2 3 4 1\n" {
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
