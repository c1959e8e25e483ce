package placer

import (
	"go/build"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

// rowsOfTheManual numbers the internal packages by their row in the table of docs/architecture.md.
func rowsOfTheManual(t *testing.T) map[string]int {
	t.Helper()
	page, err := os.ReadFile("../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| `placer/internal/…` |")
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
	rows := rowsOfTheManual(t)
	folders, err := os.ReadDir("internal")
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		row, listed := rows[folder.Name()]
		p, err := build.ImportDir(path.Join("internal", folder.Name()), 0)
		if err != nil || !listed {
			t.Errorf("%s: listed in docs/architecture.md: %v, error: %v", folder.Name(), listed, err)
			continue
		}
		for _, imported := range p.Imports {
			if name, inside := strings.CutPrefix(imported, "dualplace/placer/internal/"); inside && rows[name] <= row {
				t.Errorf("%s imports %s", folder.Name(), name)
			}
		}
	}
}
