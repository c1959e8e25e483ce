package settings

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"dualplace/placer"
	"dualplace/placer/geom"
)

const inYAML = `# Größe in µm
version: 1
halo: [5, 2.5]
effort: 3
time_limit: 90
macros:
  - instance: "Top/u[0].Mem"
    orientations: [N, MY]
algorithm:
  net_model: lse
`

const inTOML = `version = 1
halo = "5,2.5"
effort = 3
time_limit = "1m30s"
[[macros]]
instance = "Top/u[0].Mem"
orientations = ["N", "FN"]
[algorithm]
net_model = "lse"
`

const inJSON = `{"halo": [5, 2.5, 5, 2.5], "Effort": 3.0, "time_limit": 90, "density": null,
"macros": [{"instance": ["Top/u[0].Mem"], "orientations": "N FN"}], "algorithm": {"net_model": "lse"}}`

func save(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAFileMeansTheSameHoweverItIsSaved(t *testing.T) {
	want := Settings{
		Halo: &Sides{5, 2.5, 5, 2.5}, RowMargin: Point{2, 2},
		Macros: []MacroRule{{Selector: Selector{Instances: []string{"Top/u[0].Mem"}}, Orientations: []geom.Orient{geom.N, geom.FN}}},
		Search: placer.Options{Effort: 3, TimeLimit: 90 * time.Second, Algorithm: placer.Algorithm{NetModel: "lse"}},
	}
	files := map[string]string{
		"a.yaml": inYAML, "a.toml": inTOML, "a.JSON": inJSON, "yaml.txt": inYAML, "toml": inTOML, "json.cfg": inJSON,
		"one-tab.yml": strings.Replace(inYAML, "\n  - ", "\n\t- ", 1), "pasted.toml": "```toml\n" + inTOML + "```\n",
		"typed.json": strings.NewReplacer("null,", "null, // see [1]", `"lse"}`, "\"lse\", // last\n}").Replace(inJSON),
		"tabs.yml":   strings.NewReplacer("\n  - ", "\n\t- ", "\n    ", "\n\t  ", "\n  ", "\n\t").Replace(inYAML),
	}
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for name, content := range files {
		for _, e := range encodings {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				encoded, err := e.NewEncoder().String(strings.ReplaceAll(content, "\n", lineEnd))
				if err != nil {
					t.Fatal(err)
				}
				want.Config = save(t, name, encoded)
				if got, err := Load(map[string]any{"config": want.Config}, nil); err != nil || !reflect.DeepEqual(*got, want) {
					t.Fatalf("%s in %v with %q: error %v, settings %+v", name, e, lineEnd, err, got)
				}
			}
		}
	}
}

func TestFlagsOverrideVariablesWhichOverrideTheFile(t *testing.T) {
	path := save(t, "a.yaml", "effort: 1\nseed: 1\ndensity: 0.1\nlef: a.lef\ndef: in/a.def\nout: /b.def\njson: '-'")
	s, err := Load(map[string]any{"effort": "3"}, []string{
		"DUALPLACE_CONFIG=" + path, "DUALPLACE_EFFORT=2", "DUALPLACE_SEED=2", "DUALPLACE_DENSITY=", "DUALPLACE_LEF=x.lef y.lef",
		"DUALPLACE_ALGORITHM_SKIP=swaps prices", "DUALPLACE_BIN=/bin/dualplace", "DUALPLACE_VERSION=7.1",
	})
	if err != nil {
		t.Fatal(err)
	}
	got := []any{s.Search.Effort, s.Search.Seed, s.Density, s.LEF, s.Search.Algorithm.Skip, s.DEF, s.Out, s.JSON}
	want := []any{
		3, uint64(2), 0.1, []string{"x.lef", "y.lef"}, []string{"swaps", "prices"},
		[]string{filepath.Join(filepath.Dir(path), "in/a.def")}, "/b.def", "-",
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAFaultInTheFileIsNamedWithItsPlace(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"a.yaml", "seed: 1\ndensty: 0.5", `a.yaml:2:1: densty: unknown key; did you mean "density"?`},
		{"a.yaml", "time-limit:", `did you mean "time_limit"?`},
		{"a.yaml", "rounds: 5", `belongs under "algorithm"`},
		{"a.yaml", "macros:\n- master: a\n- master: b\n  hallo: 1", `a.yaml:4:3: macros, entry 2, hallo: unknown key; did you mean "halo"?`},
		{"a.toml", "[algorithm]\ncandidate = 1", `a.toml:2:1: algorithm, candidate: unknown key; did you mean "candidates"?`},
		{"a.yaml", "macros:\n  Ram0:\n    halo: 1", "expected one of at_edge, halo, instance"},
		{"a.yaml", "macros:\n- halo: 1", `needs "instance" or "master"`},
		{"a.yaml", "macros:\n- master: *ram", "needs quotes"},
		{"a.yaml", "macros: [{master: a, orientation: FS}]", `write "orientations"`},
		{"a.yaml", "regions: [{instance: a}]", `needs "box"`},
		{"a.yaml", "nets: [{name: a}]", `needs "name" and "weight"`},
		{"a.yaml", "density: 60", `a.yaml:1:1: density: found "60", expected a share`},
		{"a.yaml", "halo: .nan", "expected a number of microns"},
		{"a.yaml", "halo: {x: 1}", "expected one number, x,y or"},
		{"a.yaml", "fence: [9, 0, 1, 5]", "lower-left corner"},
		{"a.yaml", "algorithm: {grid: 100}", "power of two"},
		{"a.yaml", "version: 2\nbrand_new: 1", "use a newer release"},
		{"a.yaml", "seed: 1\nseed: 2", "already defined"},
		{"a.yaml", "<html>Not found</html>", "found no keys"},
		{"a.json", "{\n\"seed\": 1 2\n}", "a.json:2:11: not valid JSON"},
		{"a.toml", "seed = 1.2e19", "in quotes"},
		{"a.toml", "seed = 1\nhalo = = 2", "a.toml:2:8:"},
	} {
		if _, err := Load(map[string]any{"config": save(t, c.name, c.content)}, nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.content, err, c.want)
		}
	}
}

func TestABadValueNamesItsFlagOrVariable(t *testing.T) {
	for key, value := range map[string]string{
		"halo": "1,2,3", "effort": "10", "seed": "-1", "time_limit": "soon", "start": "here", "closed_edge": "top:5", "quiet": "maybe",
	} {
		flag, variable := "--"+strings.ReplaceAll(key, "_", "-"), variablePrefix+strings.ToUpper(key)
		if _, err := Load(map[string]any{key: value}, nil); err == nil || !strings.HasPrefix(err.Error(), flag+": found") {
			t.Errorf("%s %s: %v", flag, value, err)
		}
		if _, err := Load(nil, []string{variable + "=" + value}); err == nil || !strings.HasPrefix(err.Error(), variable+": found") {
			t.Errorf("%s=%s: %v", variable, value, err)
		}
	}
}

func TestTheManualHasEveryKeyAndAValidExample(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/settings.md")
	if err != nil {
		t.Fatal(err)
	}
	var s Settings
	for _, key := range append(s.allKeys("").names(), s.algorithmKeys().names()...) {
		if !strings.Contains(string(manual), "`"+key+"`") && !strings.Contains(string(manual), "\n"+key+":") {
			t.Errorf("the manual lacks %s", key)
		}
	}
	_, example, _ := strings.Cut(string(manual), "```yaml\n")
	example, _, _ = strings.Cut(example, "```")
	got, err := Load(map[string]any{"config": save(t, "a.yaml", example)}, nil)
	if err != nil || len(got.Macros) != 2 || len(got.Regions) != 1 || len(got.KeepOuts) != 1 || len(got.Nets) != 1 {
		t.Errorf("error %v, settings %+v", err, got)
	}
	_, example, _ = strings.Cut(string(manual), "```yaml\narrays:")
	example, _, _ = strings.Cut("arrays:"+example, "```")
	got, err = Load(map[string]any{"config": save(t, "b.yaml", example)}, nil)
	if err != nil || len(got.Arrays)*len(got.Abutments)*len(got.Offsets)*len(got.Alignments)*len(got.Places) != 1 {
		t.Errorf("error %v, settings %+v", err, got)
	}
}

// The stored files never change. New settings get a new file.
func TestStoredFilesStillFillEverySetting(t *testing.T) {
	paths, _ := filepath.Glob("testdata/version*.yaml")
	filled := map[string]bool{}
	for _, path := range paths {
		s, err := Load(map[string]any{"config": path}, nil)
		if err != nil {
			t.Fatal(err)
		}
		sections := []any{*s, s.Search.Algorithm}
		if len(s.Macros) > 0 {
			sections = append(sections, s.Macros[0])
		}
		if len(s.Regions) > 0 {
			sections = append(sections, s.Regions[0])
		}
		for _, section := range sections {
			for field, value := range reflect.ValueOf(section).Fields() {
				name := reflect.TypeOf(section).Name() + "." + field.Name
				filled[name] = filled[name] || !value.IsZero() || field.Name == "Warnings"
			}
		}
	}
	if len(filled) == 0 {
		t.Fatal("found no stored file")
	}
	for name, set := range filled {
		if !set {
			t.Errorf("%s is not set", name)
		}
	}
}
