package crossing

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"dualplace/flow"
)

// trial is a design in a folder.
type trial struct {
	*testing.T
	*design
	folder string
}

func newTrial(test *testing.T, d *design, folder string) trial {
	t := trial{test, d, folder}
	settings := maps.Clone(d.settings)
	settings["lef"], settings["def"] = t.write("library.lef", d.lef()), t.write("floorplan.def", d.def())
	if d.has("verilog") {
		settings["verilog"] = t.write("netlist.v", d.verilog())
	}
	if d.has("timing") {
		settings["lib"], settings["sdc"], settings["wire_rc"] = t.write("library.lib", d.liberty()), t.write("clock.sdc", d.sdc()), "20,0.2"
	}
	text, err := json.MarshalIndent(settings, "", " ")
	if err != nil {
		t.Fatal(err)
	}
	t.write("settings.json", string(text))
	return t
}

func (t trial) path(name string) string { return filepath.Join(t.folder, name) }

// write returns the name.
func (t trial) write(name, text string) string {
	if err := os.WriteFile(t.path(name), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return name
}

// job has the seed's settings, and those given over them.
func (t trial) job(settings keys) flow.Job {
	all := keys{"config": t.path("settings.json"), "threads": 1}
	maps.Copy(all, settings)
	return flow.Job{Settings: all}
}

// result is what a command that places has returned, printed and written.
type result struct {
	flow.Summary
	err     error
	printed string
	// def is the text of the file at path, or nil if there is none.
	path string
	def  []byte
}

// command is place or size.
type command func(flow.Job) (flow.Summary, error)

func (t trial) place(job flow.Job) (flow.Summary, error) { return flow.Place(t.Context(), job) }

func (t trial) size(job flow.Job) (flow.Summary, error) {
	sizing, err := flow.Size(t.Context(), job)
	return sizing.Summary, err
}

func (t trial) call(c command, out string, settings keys) result {
	r := result{path: t.path(out)}
	if err := os.RemoveAll(r.path); err != nil {
		t.Fatal(err)
	}
	var printed bytes.Buffer
	job := t.job(settings)
	job.Settings["out"], job.Stdout = r.path, &printed
	r.Summary, r.err = c(job)
	r.printed = printed.String()
	var err error
	if r.def, err = os.ReadFile(r.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	if (r.err == nil) != (r.def != nil) {
		t.Fatalf("output: %s has %d bytes, and the error is %v", out, len(r.def), r.err)
	}
	return r
}
