package draft

import (
	"os"
	"path/filepath"
	"testing"
)

func TestOnlyAPublishedDraftChangesItsFolder(t *testing.T) {
	for name, create := range map[string]func(string) (*File, error){"usual": Create, "listed": createListed} {
		for _, want := range []string{"old", "new"} {
			folder := t.TempDir()
			path := filepath.Join(folder, "file")
			if err := os.WriteFile(path, []byte("old"), 0o644); err != nil {
				t.Fatal(err)
			}
			f, err := create(folder)
			if err != nil {
				t.Fatal(err)
			}
			if _, err = f.WriteString("new"); err == nil && want == "new" {
				err = f.Publish(path)
			}
			f.Discard()
			entries, _ := os.ReadDir(folder)
			if text, _ := os.ReadFile(path); err != nil || string(text) != want || len(entries) != 1 {
				t.Errorf("%s: error %v, text %q, want %q, files %v", name, err, text, want, entries)
			}
		}
	}
}

func TestAKilledProcessWouldLeaveNoDraft(t *testing.T) {
	folder := t.TempDir()
	f, err := Create(folder)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Discard()
	if !f.hidden {
		t.Skip("this file system has no files without a name")
	}
	_, _ = f.WriteString("text")
	entries, _ := os.ReadDir(folder)
	if text, err := os.ReadFile(f.Name()); string(text) != "text" || len(entries) > 0 {
		t.Errorf("error %v, text %q, files %v", err, text, entries)
	}
}
