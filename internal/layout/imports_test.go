// Package layout has the test that holds the internal packages to their order in CONTRIBUTING.md.
package layout

import (
	"go/build"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

const repository = "../.."

// rowsOfTheManual numbers the packages of a folder by their row in its table in CONTRIBUTING.md.
func rowsOfTheManual(t *testing.T, folder string) map[string]int {
	t.Helper()
	page, err := os.ReadFile(path.Join(repository, "CONTRIBUTING.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| `"+folder+"/…` |")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string]int{}
	for row, line := range strings.Split(table, "\n")[1:] {
		for _, name := range regexp.MustCompile(`\w+`).FindAllString(strings.Split(line, "|")[1], -1) {
			rows[name] = row
		}
	}
	return rows
}

func TestEachPackageImportsOnlyThoseBelowItInTheManual(t *testing.T) {
	for _, folder := range []string{"placer/internal", "flow/internal"} {
		t.Run(folder, func(t *testing.T) { checkImports(t, folder) })
	}
}

func checkImports(t *testing.T, folder string) {
	t.Helper()
	rows := rowsOfTheManual(t, folder)
	packages, err := os.ReadDir(path.Join(repository, folder))
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range packages {
		row, listed := rows[entry.Name()]
		p, err := build.ImportDir(path.Join(repository, folder, entry.Name()), 0)
		if err != nil || !listed {
			t.Errorf("%s: listed in CONTRIBUTING.md: %v, error: %v", entry.Name(), listed, err)
			continue
		}
		for _, imported := range p.Imports {
			if name, inside := strings.CutPrefix(imported, "dualplace/"+folder+"/"); inside && rows[name] <= row {
				t.Errorf("%s imports %s", entry.Name(), name)
			}
		}
	}
}
