package output

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newText(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

func replace(t *testing.T, path string) {
	t.Helper()
	var set Set
	defer set.Discard()
	_, err := set.Stage(path, newText)
	must(t, err)
	must(t, set.Commit(t.Context()))
}

func TestAFailedWriteChangesNothing(t *testing.T) {
	folder := t.TempDir()
	first := filepath.Join(folder, "first")
	must(t, os.WriteFile(first, []byte("old"), 0o644))
	var set Set
	_, err := set.Stage(first, newText)
	must(t, err)
	_, err = set.Stage(filepath.Join(folder, "second"), func(io.Writer) error { return syscall.ENOSPC })
	set.Discard()
	entries, _ := os.ReadDir(folder)
	if text, _ := os.ReadFile(first); !errors.Is(err, syscall.ENOSPC) || string(text) != "old" || len(entries) != 1 {
		t.Errorf("error %v, text %q, files %v", err, text, entries)
	}
}

func TestALinkAndPermissionsSurvive(t *testing.T) {
	file, link := filepath.Join(t.TempDir(), "file"), filepath.Join(t.TempDir(), "link")
	must(t, os.WriteFile(file, nil, 0o600))
	must(t, os.Symlink(file, link))
	replace(t, link)
	info, err := os.Stat(file)
	must(t, err)
	if info.Size() != 3 || info.Mode().Perm() != 0o600 || !Same(file, link) {
		t.Errorf("size %d, mode %v", info.Size(), info.Mode())
	}
}

func TestAPipeIsWrittenToAndNotReplaced(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(pipe, 0o600))
	received := make(chan []byte)
	go func() {
		text, _ := os.ReadFile(pipe)
		received <- text
	}()
	must(t, Probe(pipe))
	replace(t, pipe)
	if info, err := os.Stat(pipe); err != nil || info.Mode().IsRegular() || string(<-received) != "new" {
		t.Errorf("the pipe was replaced, or got other text (error %v)", err)
	}
}

func TestAReadOnlyFileIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "golden")
	must(t, os.WriteFile(path, nil, 0o444))
	if err := Probe(path); err == nil || !strings.Contains(err.Error(), "read-only") {
		t.Errorf("got %v", err)
	}
}

func TestALogThatIsOpenKeepsItsText(t *testing.T) {
	for _, mode := range []int{os.O_APPEND, 0} {
		path := filepath.Join(t.TempDir(), "run.log")
		log, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o644)
		must(t, err)
		_, _ = log.WriteString("before ")
		descriptor := fmt.Sprint("/dev/fd/", log.Fd())
		must(t, os.Symlink(descriptor, path+".link"))
		replace(t, descriptor)
		replace(t, path+".link")
		if Same(descriptor, path+".link") || !Same(descriptor, path) {
			t.Error("two outputs may share a descriptor, but its file must not be replaced")
		}
		_, _ = log.WriteString(" after")
		must(t, log.Close())
		if text, _ := os.ReadFile(path); string(text) != "before newnew after" {
			t.Errorf("the log has %q", text)
		}
	}
}

func TestADescriptorThatIsNotOpenIsRefused(t *testing.T) {
	if err := Probe("/dev/fd/987"); err == nil || !strings.Contains(err.Error(), "not open") {
		t.Errorf("got %v", err)
	}
}

func TestTheParentOfALinkedFolderIsBesideItsTarget(t *testing.T) {
	root := t.TempDir()
	must(t, os.MkdirAll(root+"/project/run", 0o755))
	must(t, os.Symlink("project/run", root+"/latest"))
	t.Chdir(root + "/latest")
	replace(t, "../placed.def")
	if _, err := os.Stat(root + "/project/placed.def"); err != nil {
		t.Error(err)
	}
}
