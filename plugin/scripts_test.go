package plugin_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"dualplace/plugin"
)

// installed holds the binary and the exported plugins. Its name has a space, as a user's folder may.
var installed string

func TestMain(m *testing.M) {
	var err error
	if installed, err = os.MkdirTemp("", "dualplace plugins"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(installed) }()
	m.Run()
}

var install = sync.OnceValue(func() error {
	if output, err := exec.Command("go", "build", "-o", installed, "./cmd/dualplace").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	return plugin.Export(installed)
})

func need(t *testing.T, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not on PATH", program)
		}
	}
}

func testdata(t *testing.T, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("testdata", name))
	must(t, err)
	return path
}

// run starts a program in an empty folder, with the plugins installed, and returns what it printed.
func run(t *testing.T, variables []string, words ...string) string {
	t.Helper()
	must(t, install())
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	command.Dir = t.TempDir()
	scratch := filepath.Join(command.Dir, "tmp [a] b")
	must(t, os.Mkdir(scratch, 0o755))
	inherited := slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "DUALPLACE_") })
	command.Env = slices.Concat(inherited, variables, []string{
		"PLUGINS=" + installed, "DUALPLACE_BIN=" + filepath.Join(installed, "dualplace"), "DUALPLACE_EFFORT=1",
		"TESTDATA=" + testdata(t, ""), "TMPDIR=" + scratch, "PYTHONDONTWRITEBYTECODE=1",
	})
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

var scenarioName = regexp.MustCompile(`(?m)^scenario (\w+)`)

// runScenarios gives each scenario of the files a process of its own.
func runScenarios(t *testing.T, interpreter []string, files ...string) {
	t.Helper()
	need(t, interpreter[0])
	for _, file := range files {
		path := testdata(t, file)
		for _, match := range scenarioName.FindAllStringSubmatch(read(t, path), -1) {
			t.Run(match[1], func(t *testing.T) {
				output := run(t, []string{"SCENARIOS=" + path, "SCENARIO=" + match[1]}, append(interpreter, testdata(t, "harness.tcl"))...)
				if !slices.Contains(strings.Split(output, "\n"), "PASS") {
					t.Fatal(output)
				}
			})
		}
	}
}

func TestTclWithAMockOfOpenROAD(t *testing.T) {
	runScenarios(t, []string{"tclsh"}, "command.tcl", "grid_scripts.tcl", "loaded.tcl", "hooks.tcl")
}

func TestTclInOpenROAD(t *testing.T) {
	runScenarios(t, []string{"openroad", "-no_init", "-no_splash", "-exit"},
		"command.tcl", "grid_scripts.tcl", "loaded.tcl", "hooks.tcl", "later_steps.tcl")
}

func TestPythonPackage(t *testing.T) {
	need(t, "python3")
	run(t, nil, "python3", testdata(t, "test_program.py"))
}

func TestWheel(t *testing.T) {
	need(t, "python3")
	if exec.Command("python3", "-c", "import ensurepip").Run() != nil {
		t.Skip("python3 cannot make a virtual environment with pip")
	}
	run(t, nil, "python3", testdata(t, "test_wheel.py"))
}

func TestPythonPackageIsTyped(t *testing.T) {
	need(t, "mypy")
	run(t, nil, "mypy", "--strict", "--implicit-reexport", "--allow-untyped-calls",
		filepath.Join(installed, "librelane", "librelane_plugin_dualplace"))
}

func TestStepInLibreLane(t *testing.T) {
	need(t, "python3", "openroad")
	if exec.Command("python3", "-c", "import librelane.steps").Run() != nil {
		t.Skip("python3 cannot import librelane")
	}
	path := filepath.Join(installed, "librelane") + string(os.PathListSeparator) + os.Getenv("PYTHONPATH")
	run(t, []string{"PYTHONPATH=" + path}, "python3", testdata(t, "test_step.py"))
}
