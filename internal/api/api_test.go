package api

import (
	"flag"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var store = flag.String("store", "", "store the API of this `commit` as that of a release")

// The file of a release has the declarations of each package, after a line of the separator and the package's path.
const separator = "// ==== "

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

func TestProgramsWrittenForAnyReleaseStillCompile(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txt")
	if must(t, err); len(paths) == 0 {
		t.Fatal("no release is stored")
	}
	now := describe(t, "../..")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		must(t, err)
		stored := Description{}
		for _, part := range strings.Split(string(text), separator)[1:] {
			name, declarations, _ := strings.Cut(part, "\n")
			stored[name] = declarations
		}
		breaks, err := Breaks(t.Context(), stored, now)
		if must(t, err); len(stored) == 0 || len(breaks) > 0 {
			t.Errorf("%s has %d packages, with these incompatible changes:\n%s", path, len(stored), strings.Join(breaks, "\n"))
		}
	}
	if *store != "" && !t.Failed() {
		storeRelease(t, *store)
	}
}

func storeRelease(t *testing.T, commit string) {
	t.Helper()
	folder := t.TempDir()
	unpack := exec.CommandContext(t.Context(), "sh", "-c", `git -C ../.. archive "$0" | tar -xC "$1"`, commit, folder)
	if said, err := unpack.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	release := describe(t, folder)
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(release)) {
		text.WriteString(separator + name + "\n" + release[name] + "\n")
	}
	must(t, os.WriteFile("testdata/"+commit+".txt", []byte(text.String()), 0o644))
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
