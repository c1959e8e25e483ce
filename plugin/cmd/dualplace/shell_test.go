package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// inShell runs a script in a copy of the small design's folder, with the command place defined, and returns the folder.
func inShell(t *testing.T, script string) string {
	t.Helper()
	folder, tools := t.TempDir(), t.TempDir()
	self, err := os.Executable()
	must(t, err)
	must(t, os.Symlink(self, filepath.Join(tools, "dualplace")))
	must(t, os.CopyFS(folder, os.DirFS(small)))
	shell := exec.CommandContext(t.Context(), "sh", "-ec",
		`place() { exec dualplace place --lef '*.lef' --def floorplan.def --effort 1 "$@"; }; mkdir out; `+script)
	shell.Dir, shell.Env = folder, append(os.Environ(), "PATH="+tools+":"+os.Getenv("PATH"), "TMPDIR="+folder+"/out")
	if said, err := shell.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	return folder
}

func wantFiles(t *testing.T, folder, want string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if got := strings.Join(names, " "); got != want {
		t.Errorf("the folder has %q, want %q", got, want)
	}
}

func TestAnOutputThatIsTheLogAddsToIt(t *testing.T) {
	for _, name := range []string{"/dev/stdout", "run.log"} {
		folder := inShell(t, "echo earlier >run.log; (place --out out/a.def --json "+name+") >>run.log; echo later >>run.log")
		if log := read(t, folder+"/run.log"); !strings.HasPrefix(log, "earlier\n{") || !strings.HasSuffix(log, "}\nlater\n") {
			t.Errorf("%s: the log has\n%s", name, log)
		}
	}
}

func TestTheFilesAreWrittenThoughNobodyReadsTheMessages(t *testing.T) {
	wantFiles(t, inShell(t, "mkfifo gone; { read _ <gone; place --out out/a.def 2>&1; } | { exec <&-; echo >gone; }")+"/out", "a.def")
}

func TestNoSignalLeavesAFile(t *testing.T) {
	// With its files staged, the run writes to one pipe and then waits for a reader of the other.
	const staged = "mkfifo a.tcl a.json; place --out out/a.def --tcl a.tcl --json a.json & cat a.tcl >/dev/null; "
	for _, signals := range []string{"HUP TERM QUIT", "XCPU ABRT"} {
		wantFiles(t, inShell(t, staged+"for s in "+signals+"; do kill -s $s $! || true; done; wait $! || test $? = 130")+"/out", "")
	}
}
