package settings

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func load(t *testing.T, name, content string) (*Settings, error) {
	t.Helper()
	return Load(map[string]any{"config": save(t, name, content)}, nil)
}

func TestAValueMeansWhatItSpells(t *testing.T) {
	halo := func(s *Settings) any { return *s.Halo }
	unfix := func(s *Settings) any { return s.Unfix }
	seed := func(s *Settings) any { return s.Search.Seed }
	algorithm := func(s *Settings) any { return []int{s.Search.Algorithm.Grid, s.Search.Algorithm.Rounds} }
	for _, c := range []struct {
		name, content string
		get           func(*Settings) any
		want          string
	}{
		{"a.yaml", "halo: [010, 0.50, 1e1, 1_000]", halo, "[10 0.5 10 1000]"},
		{"a.yaml", "seed: 0x10", seed, "16"},
		{"a.yaml", "seed: 1e3", seed, "1000"},
		{"a.json", `{"seed": 12345678901234567890}`, seed, "12345678901234567890"},
		{"a.yaml", "unfix: [010, 1.10, 1e3, True, 0x1F, 2024-01-01]", unfix, "[010 1.10 1e3 True 0x1F 2024-01-01]"},
		{"a.json", `{"unfix": 1.10}`, unfix, "[1.10]"},
		{"a.yaml", "---\nseed: 1\n---\n# nothing\n---\nhalo: 2\n---\n", halo, "[2 2 2 2]"},
		{"a.json", `{"halo": 2, "Halo": 2, "halo": null, "macros": {}}`, halo, "[2 2 2 2]"},
		{"a.yaml", "algorithm.grid: 4\nAlgorithm: {rounds: 9}", algorithm, "[4 9]"},
		{"a.yaml", "macros:\n- &a {master: a, halo: 03}\n- {<<: *a, master: b}", func(s *Settings) any {
			return fmt.Sprint(s.Macros[1].Masters, *s.Macros[1].Halo)
		}, "[b] [3 3 3 3]"},
	} {
		if s, err := load(t, c.name, c.content); err != nil {
			t.Errorf("%q: %v", c.content, err)
		} else if got := fmt.Sprint(c.get(s)); got != c.want {
			t.Errorf("%q: got %s, want %s", c.content, got, c.want)
		}
	}
}

func TestWhatWouldBeDroppedOrChosenByChanceIsRefused(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"a.yaml", "halo: 1\n---\nhalo: 2", "a.yaml:3:1: halo: is given twice"},
		{"a.yaml", "halo: 1\nHalo: 2", "a.yaml:2:1: halo: is given twice"},
		{"a.yaml", "halo: 1\nhalo.x: 2", "halo: is given twice"},
		{"a.yaml", "algorithm.grid: 4\nalgorithm: {grid: 8}", "algorithm, grid: is given twice"},
		{"a.yaml", "macros: [{master: a, Master: b}]", "macros, entry 1, master: is given twice"},
		{"a.toml", "seed = 1\nSeed = 2", "a.toml:2:1: seed: is given twice"},
		{"a.json", `{"macros": [{"master": "a"}],` + "\n" + `"macros": [{"master": "b"}]}`, "a.json:2:2: macros: is given twice"},
		{"a.yaml", "algorithm:\n  rounds: 1\n  gird:", `gird: unknown key; did you mean "grid"?`},
		{"a.toml", "[algorithn]", `did you mean "algorithm"?`},
		{"a.toml", "[algorithm]\nseed = 1", "belongs at the top level"},
		{"a.yaml", "unfix: !rom", "a.yaml:1: not valid YAML: found the tag !rom"},
		{"a.yaml", "unfix: &rom", "needs quotes"},
		{"a.yaml", "macros: [{master: a, instance: []}]", "instance: found an empty list"},
		{"a.yaml", "strap: 'M5:5.3:5.4:0.12:'", "expected layer:centre:pitch:width"},
		{"a.yaml", "halo: ',5'", "expected one number"},
		{"a.yaml", "halo: 0,05", "decimal point"},
		{"a.yaml", "halo: 1,000", "decimal point"},
		{"a.yaml", "effort: 2.5", "a whole number"},
		{"a.toml", "unfix = \"\x95\x5c\"", "a.toml is not UTF-8"},
		{"a.json", "{\"gr\xf6\xdfe\": 1}", "read as Windows-1252"},
	} {
		if _, err := load(t, c.name, c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.content, err, c.want)
		}
	}
}

func TestALegacyCodePageInAValueIsNamed(t *testing.T) {
	for name, content := range map[string]string{"a.toml": "# \xb5m\nunfix = 'gr\xf6'", "a.json": "// \xb5m\n{\"unfix\":\"gr\xf6\"}"} {
		s, err := load(t, name, content)
		if err != nil || len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "on line 2") || s.Unfix[0] != "grö" {
			t.Errorf("%s: error %v, settings %+v", name, err, s)
		}
	}
}

func TestPathsInAFileLeadWhereAShellWouldGo(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("HOME", "/home/me")
	t.Setenv("PDK", "/pdk")
	content := "lef: [../a.lef, ~/b.lef, '${PDK}/c.lef', $UNSET_NAME/d.lef, ./e.lef, $PDK]\nout: results/"
	for _, err := range []error{
		os.MkdirAll("project/conf/$PDK", 0o755), os.Symlink("project/conf", "conf"), os.WriteFile("conf/s.yaml", []byte(content), 0o644),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	s, err := Load(map[string]any{"config": "conf/s.yaml"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	const want = "[conf/../a.lef /home/me/b.lef /pdk/c.lef conf/$UNSET_NAME/d.lef conf/e.lef conf/$PDK] conf/results/"
	if got := fmt.Sprint(s.LEF, " ", s.Out); got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close() //nolint:errcheck // Only read.
	_, _ = writer.WriteString("lef: a.lef")
	_ = writer.Close()
	if s, err = Load(map[string]any{"config": fmt.Sprint("/dev/fd/", reader.Fd())}, nil); err != nil || s.LEF[0] != "a.lef" {
		t.Errorf("piped in: error %v, settings %+v", err, s)
	}
}

func TestAVariableIsNotLostInSilence(t *testing.T) {
	spaced := save(t, "my cells.lef", "")
	s, err := Load(nil, []string{
		"DUALPLACE_LEF=" + spaced, "DUALPLACE_HALLO=1", "DUALPLACE_MACROS=a", "DUALPLACE_ROUNDS=1", "DUALPLACE_seed=1",
		"DUALPLACE_BIN=x", "DUALPLACE_DIR=x", "DUALPLACE_HOME=x", "DUALPLACE_REPORT_DIR=x", "DUALPLACE_VERSION=2",
	})
	if err != nil {
		t.Fatal(err)
	}
	const want = `DUALPLACE_HALLO is ignored; did you mean DUALPLACE_HALO?
DUALPLACE_MACROS is ignored; macros stands only in a settings file
DUALPLACE_ROUNDS is ignored; did you mean DUALPLACE_ALGORITHM_ROUNDS?
DUALPLACE_seed is ignored; did you mean DUALPLACE_SEED?`
	if got := strings.Join(s.Warnings, "\n"); got != want || filepath.Base(s.LEF[0]) != "my cells.lef" {
		t.Errorf("the LEFs are %q, and the warnings\n%s", s.LEF, got)
	}
}
