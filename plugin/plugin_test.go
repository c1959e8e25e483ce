package plugin_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"dualplace/plugin"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func TestExportHasEverySourceFile(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	must(t, plugin.Export(dir))
	for _, pattern := range []string{"openroad/*", "librelane/*.toml", "librelane/librelane_plugin_dualplace/*.*"} {
		sources, err := fs.Glob(os.DirFS("."), pattern)
		if err != nil || len(sources) == 0 {
			t.Fatalf("%s matches %v: %v", pattern, sources, err)
		}
		for _, source := range sources {
			if read(t, filepath.Join(dir, source)) != read(t, source) {
				t.Errorf("%s differs from its source", source)
			}
		}
	}
}

func TestSecondExportReplacesOnlyWhatIsOutOfDate(t *testing.T) {
	dir := t.TempDir()
	must(t, plugin.Export(dir))
	stale, current, own := filepath.Join(dir, "openroad/dualplace.tcl"), filepath.Join(dir, "openroad/orfs.tcl"), filepath.Join(dir, "openroad/mine.tcl")
	must(t, os.WriteFile(stale, []byte("old"), 0o644))
	must(t, os.WriteFile(own, []byte("mine"), 0o644))
	past := time.Unix(1e9, 0)
	must(t, os.Chtimes(current, past, past))

	must(t, plugin.Export(dir))
	if read(t, stale) != read(t, "openroad/dualplace.tcl") || read(t, own) != "mine" {
		t.Error("the export must replace its own files and no others")
	}
	info, err := os.Stat(current)
	must(t, err)
	if !info.ModTime().Equal(past) {
		t.Error("a file that was up to date was rewritten, which makes make rerun the flow")
	}
}

func TestExportIntoAFileNamesIt(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(file, nil, 0o644))
	if err := plugin.Export(file); err == nil || !strings.Contains(err.Error(), file) {
		t.Errorf("got %v", err)
	}
}
