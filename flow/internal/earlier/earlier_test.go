package earlier

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dualplace/placer/geom"
)

func TestNamesAreMatchedOnlyWhereThatIsCertain(t *testing.T) {
	// A name may end in :master. For each present name, want has the earlier name and what changed, or the candidates.
	for _, c := range []struct{ before, now, want string }{
		{`a\[0\] a[0] b\/c`, `a[0] a\[0\] b/c`, `a[0]; a\[0\]; b\/c escapes`},
		{`core/bank\[0\].ram core/bank\[1\].ram`, `core_bank_1__ram core.bank[0].ram`, `core/bank\[1\].ram dividers; core/bank\[0\].ram dividers`},
		{`a/b_c a_b/c x`, `a_b_c x`, `? a/b_c a_b/c; x`},
		{`a/b`, `a.b a_b`, `? a/b; ? a/b`},
		{`a/b a.b`, `a/b a_b`, `a/b; a.b dividers`},
		{`ram sub/ram`, `top.ram top.sub.ram fresh`, `ram prefix "" to "top."; sub/ram prefix "" to "top."; new`},
		{`soc/a/m soc/b/m`, `b/m a/m`, `soc/b/m prefix "soc/" to ""; soc/a/m prefix "soc/" to ""`},
		{`io core/a core/b`, `io cpu/a cpu/b`, `io; core/a prefix "core/" to "cpu/"; core/b prefix "core/" to "cpu/"`},
		{`core/a core/b`, `core0/a core0/b core1/a core1/b`, `? core/a; ? core/b; ? core/a; ? core/b`},
		{`c0/a c0/b c1/a c1/b`, `d0/a d0/b`, `? c0/a c1/a; ? c0/b c1/b`},
		{`io gone/ram`, `io added/ram`, `io; ? gone/ram`},
		{`top/ram`, `chip/ram`, `top/ram prefix "top/" to "chip/"`},
		{`icache_0 icache_1`, `trace_0 trace_1`, `new; new`},
		{`x/a:ROM x/b:ROM`, `y/a:RAM y/b:RAM`, `new; new`},
		{`a:ROM`, `a:RAM`, `a`},
	} {
		var instances []Instance
		var macros []Macro
		for word := range strings.FieldsSeq(c.before) {
			name, master, _ := strings.Cut(word, ":")
			instances = append(instances, Instance{Name: name, Master: master})
		}
		for word := range strings.FieldsSeq(c.now) {
			name, master, _ := strings.Cut(word, ":")
			macros = append(macros, Macro{name, cmp.Or(master, "RAM")})
		}
		var got []string
		for _, m := range Find(macros, instances) {
			switch {
			case m.Instance != nil:
				got = append(got, strings.TrimSpace(m.Name+" "+m.Changed))
			case m.Candidates != nil:
				got = append(got, "? "+strings.Join(m.Candidates, " "))
			default:
				got = append(got, "new")
			}
		}
		if strings.Join(got, "; ") != c.want {
			t.Errorf("from %s to %s\n got %s\nwant %s", c.before, c.now, strings.Join(got, "; "), c.want)
		}
	}
}

func readText(t *testing.T, name, text string) ([]Instance, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(t.Context(), path)
}

func TestFilesOfOtherToolsAreRead(t *testing.T) {
	for name, text := range map[string]string{
		"written.tcl": "place_macro -macro_name {u/m\\[0\\]} -location {1.005 20} -orientation MX\n\n",
		"by_hand.tcl": "# Lower left\nset y 10\nplace_macro -exact -orientation MX \\\n -location [list 1.005 [expr {2 * $y}]] -macro_name u/m\\[0\\]",
		"a.cfg":       "# x y\r\nu/m[0] 1.005 2e1 FS # one\r\n",
		"config.yml":  "DESIGN_NAME: t\nMACROS:\n  ROM: {gds: [a]}\n  RAM:\n    instances:\n      free:\n      u/m[0]:\n        location: [1.005, 20]\n        orientation: FS\n",
		"config.json": "{\n\t\"MACROS\": {\"RAM\": {\"instances\": {\"free\": {\"location\": null},\n\t\"u\\/m[0]\": {\"location\": [1.005, 20], \"orientation\": \"FS\"}}}}}",
	} {
		instances, err := readText(t, name, text)
		if err != nil || len(instances) != 1 || strings.ReplaceAll(instances[0].Name, `\`, "") != "u/m[0]" ||
			instances[0].Placement(2000) != (geom.Placement{X: 2010, Y: 40000, Orient: geom.FS}) {
			t.Errorf("%s: %v, %+v", name, err, instances)
		}
	}
}

func TestFaultsHaveTheirFileAndLine(t *testing.T) {
	const replay = "# A placement\napply {{units macros} {\n  body\n}} 1000 {\n  {a} {RAM} true 0 0 R0 {0 0 0 0}\n"
	for _, c := range []struct{ name, text, want string }{
		{"a.tcl", "\nplace_macro -macro_name a -location {1 x}", `a.tcl:2: found "x", expected a coordinate`},
		{"a.tcl", "place_macro -macro_name a -location 1", "a.tcl:1: place_macro: expected -macro_name and -location"},
		{"a.tcl", "place_macro -macro_name a -location {1 1} -orientation", `a.tcl:1: place_macro: found "-orientation"`},
		{"a.tcl", "\n\nread_lef a.lef", `a.tcl:3: found the command "read_lef"`},
		{"a.tcl", replay + "  {b} {RAM} true 0 0 UP {0 0 0 0}\n}", `a.tcl:6: found "UP", expected an orientation`},
		{"a.tcl", replay + "\n  {b} {RAM} 0 0\n}", "a.tcl:7: found 4 words"},
		{"a.tcl", replay, "a.tcl:4: missing close-brace"},
		{"a.cfg", "a 1 1 N\nb 1 1\n", `a.cfg:2: found "b 1 1"`},
		{"a.cfg", "a NaN 1 N", `a.cfg:1: found "NaN"`},
		{"a.yaml", "MACROS:\n  RAM:\n    instances:\n      a: {location: [1], orientation: N}", `a.yaml:4: the instance "a" needs`},
		{"a.yaml", "MACROS:\n  - RAM", "a.yaml:2: found a list"},
		{"a.yaml", "MACROS:\n  a: b\n  c: d: e", "a.yaml:3: "},
		{"a.yaml", "# Nothing", "a.yaml: found no MACROS"},
		{"a.json", "{\"MACROS\": {\"RAM\": {\"instances\": {\n\"a\": {\"location\": [1, 2], \"orientation\": 3}}}}}", `a.json:2: found "3"`},
		{"a.txt", "a 1 1 N", "ends in .json, .tcl, .yaml or .cfg"},
	} {
		if _, err := readText(t, c.name, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q\n got %v\nwant %s", c.text, err, c.want)
		}
	}
}
