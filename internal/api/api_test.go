package api

import (
	"cmp"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var renew = flag.String("renew", "", "store the API of the checkout in this `folder` as the released one")

// released has the declarations of each package, after a line of the separator and the package's path.
const released, separator = "testdata/released.txt", "// ==== "

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func describe(t *testing.T, folder string) Description {
	t.Helper()
	packages, err := Load(t.Context(), folder)
	must(t, err)
	return Describe(packages)
}

func TestProgramsWrittenForTheLastReleaseStillCompile(t *testing.T) {
	text, err := os.ReadFile(released)
	must(t, err)
	stored := Description{}
	for _, part := range strings.Split(string(text), separator)[1:] {
		path, declarations, _ := strings.Cut(part, "\n")
		stored[path] = declarations
	}
	if len(stored) == 0 && *renew == "" {
		t.Fatal(released, "describes no package")
	}
	now := describe(t, cmp.Or(*renew, "../.."))
	breaks, err := Breaks(t.Context(), stored, now)
	must(t, err)
	if len(breaks) > 0 {
		t.Fatalf("incompatible changes:\n%s", strings.Join(breaks, "\n"))
	}
	if *renew != "" {
		var renewed strings.Builder
		for _, path := range slices.Sorted(maps.Keys(now)) {
			renewed.WriteString(separator + path + "\n" + now[path] + "\n")
		}
		must(t, os.WriteFile(released, []byte(renewed.String()), 0o644))
	}
}

func TestABreakBehindAnAliasIsCaught(t *testing.T) {
	const box = "type Box struct { Width int; Inner *Part }\ntype Part struct { Name string }\nfunc (Box) Area() int { return 0 }\n"
	before := Description{"m": "package m\n" + box}
	for want, internal := range map[string]string{
		"":                       strings.Replace(box, "Width int", "Width, Height int", 1),
		"Box.Width: removed":     strings.Replace(box, "Width", "width", 1),
		"Part.Name: changed":     strings.Replace(box, "string", "int", 1),
		"Box.Area: removed":      strings.Replace(box, "(Box)", "(*Box)", 1),
		"Box: old is comparable": strings.Replace(box, "Width int", "Width int; cache []int", 1),
	} {
		folder := t.TempDir()
		must(t, os.MkdirAll(filepath.Join(folder, "internal"), 0o755))
		for name, text := range map[string]string{
			"go.mod": "module m\ngo 1.26\n", "internal/a.go": "package internal\n" + strings.ReplaceAll(internal, "Part", "Piece"),
			"a.go": "package m\nimport \"m/internal\"\ntype Box = internal.Box\ntype Part = internal.Piece\n",
		} {
			must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644))
		}
		breaks, err := Breaks(t.Context(), before, describe(t, folder))
		must(t, err)
		if got := strings.Join(breaks, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
