package inputs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGlobsMatchWhatAShellMatches(t *testing.T) {
	t.Chdir(t.TempDir())
	for name := range strings.FieldsSeq("m/a.lef m/b.lef m/._a.lef m/r08.lef m/r09.lef m/.old/c.lef m/sub/c.lef a.lef v[1]/x.lef v{1,2}/y.lef") {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink("m/sub", "link"); err != nil {
		t.Fatal(err)
	}
	for patterns, want := range map[string]string{
		"m/*.lef":                     "m/a.lef m/b.lef m/r08.lef m/r09.lef",
		"m/.*.lef":                    "m/._a.lef",
		"m/*/c.lef":                   "m/sub/c.lef",
		"m/[!a].lef":                  "m/b.lef",
		"m/r[[:digit:]]9.lef":         "m/r09.lef",
		"m/{b,a}.lef":                 "m/b.lef m/a.lef",
		"m/r{08..09}.lef":             "m/r08.lef m/r09.lef",
		"{m/sub,m/.old}/*.lef":        "m/sub/c.lef m/.old/c.lef",
		"link/../?.lef":               "link/../a.lef link/../b.lef",
		"a.lef link/../a.lef ./a.lef": "a.lef link/../a.lef",
		"v[1]/*.lef v{1,2}/*.lef":     "v[1]/x.lef v{1,2}/y.lef",
		"m/{a,z}*.lef":                "m/z*.lef: no file matches this pattern",
		"{1..999}{1..999}":            "{1..999}{1..999}: the braces stand for more than 10000 names",
	} {
		paths, err := ExpandGlobs(strings.Fields(patterns))
		got := strings.Join(paths, " ")
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", patterns, got, want)
		}
	}
}
