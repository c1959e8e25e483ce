package flow_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dualplace/flow"
	"dualplace/placer/geom"
)

type keys = map[string]any

// plan is a small design. Its zero value is an empty die of 100 by 100 microns with no rows.
type plan struct {
	die string
	// floor has rows and tracks, and rest the sections after NETS.
	floor, components, pins, nets, rest string
	// masters are LEF text beside testdata/small.
	masters  string
	settings keys
}

func (p plan) text() string {
	if p.die == "" {
		p.die = "( 0 0 ) ( 100000 100000 )"
	}
	return fmt.Sprintf("VERSION 5.8 ;\nDESIGN t ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA %s ;\n%s\n%s%s%s%s\nEND DESIGN\n", p.die, p.floor,
		section("COMPONENTS", p.components), section("PINS", p.pins), section("NETS", p.nets), p.rest)
}

func section(name, statements string) string {
	return fmt.Sprintf("%s %d ;\n%s\nEND %[1]s\n", name, strings.Count(statements, ";"), statements)
}

// rams are unplaced macros r0, r1 and so on, of 20 by 10 microns.
func rams(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "- r%d RAM ;\n", i)
	}
	return text.String()
}

// fixed, rows, pin and box take microns.
func fixed(name, master string, x, y float64, orient string) string {
	return fmt.Sprintf("- %s %s + FIXED ( %.0f %.0f ) %s ;\n", name, master, x*1000, y*1000, orient)
}

func rows(x0, y0, x1, y1 int) string {
	var text strings.Builder
	for y := y0; y < y1; y += 2 {
		fmt.Fprintf(&text, "ROW r%d_%d unit %d %d N DO %d BY 1 STEP 500 0 ;\n", x0, y, x0*1000, y*1000, (x1-x0)*2)
	}
	return text.String()
}

func pin(name string, x, y int) string {
	return fmt.Sprintf("- %s + NET %[1]s + LAYER M3 ( -500 -500 ) ( 500 500 ) + FIXED ( %d %d ) N ;\n", name, x*1000, y*1000)
}

func box(x0, y0, x1, y1 int64) geom.Rect {
	return geom.Rect{X0: x0 * 1000, Y0: y0 * 1000, X1: x1 * 1000, Y1: y1 * 1000}
}

func block(name string, width, height float64, rest string) string {
	return fmt.Sprintf("MACRO %s CLASS BLOCK ; SIZE %g BY %g ; %s END %[1]s\n", name, width, height, rest)
}

// pulled wires each of the first rams to an IO pin at the given place.
func (p plan) pulled(count, x, y int) plan {
	for i := range count {
		p.pins += pin(fmt.Sprint("p", i), x, y)
		p.nets += fmt.Sprintf("- p%d ( PIN p%[1]d ) ( r%[1]d D ) ;\n", i)
	}
	return p
}

func (p plan) with(settings keys) plan {
	merged := keys{}
	maps.Copy(merged, p.settings)
	maps.Copy(merged, settings)
	p.settings = merged
	return p
}

func (p plan) holding(components string) plan {
	p.components = components
	return p
}

// trial is a plan in a folder, and what the last command said.
type trial struct {
	flow.Summary
	t              *testing.T
	folder         string
	settings       keys
	err            error
	stdout, stderr bytes.Buffer
}

func (p plan) setUp(t *testing.T) *trial {
	t.Helper()
	r := &trial{t: t, folder: t.TempDir()}
	lefs := []string{"../testdata/small/*.lef"}
	if p.masters != "" {
		lefs = append(lefs, r.write("more.lef", "VERSION 5.8 ;\n"+p.masters+"END LIBRARY\n"))
	}
	r.settings = keys{"lef": lefs, "def": r.write("in.def", p.text()), "out": r.path("out.def"), "halo": 0, "effort": 1}
	maps.Copy(r.settings, p.settings)
	return r
}

func (r *trial) path(name string) string { return filepath.Join(r.folder, name) }

func (r *trial) write(name, text string) string {
	r.t.Helper()
	if err := os.WriteFile(r.path(name), []byte(text), 0o644); err != nil {
		r.t.Fatal(err)
	}
	return r.path(name)
}

func (r *trial) read(name string) string {
	r.t.Helper()
	text, err := os.ReadFile(r.path(name))
	if err != nil {
		r.t.Fatal(err)
	}
	return string(text)
}

func (r *trial) files() []string {
	r.t.Helper()
	entries, err := os.ReadDir(r.folder)
	if err != nil {
		r.t.Fatal(err)
	}
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func (r *trial) job(more keys) flow.Job {
	settings := maps.Clone(r.settings)
	maps.Copy(settings, more)
	r.stdout.Reset()
	r.stderr.Reset()
	return flow.Job{Settings: settings, Stdout: &r.stdout, Stderr: &r.stderr}
}

func (r *trial) run(more keys) *trial {
	r.Summary, r.err = flow.Place(r.t.Context(), r.job(more))
	return r
}

// place requires a legal result, which check must confirm from the file.
func (p plan) place(t *testing.T) *trial {
	t.Helper()
	r := p.setUp(t).run(nil)
	if r.err != nil || !r.Legal {
		t.Fatalf("place: %v\n%s", r.err, &r.stderr)
	}
	job := flow.Job{Settings: maps.Clone(r.settings)}
	job.Settings["floorplan"], job.Settings["def"] = r.settings["def"], r.settings["out"]
	if checked, err := flow.Check(t.Context(), job); err != nil {
		t.Fatalf("check: %v: %v", err, checked.Violations)
	}
	return r
}

// check requires that exactly the given rules are broken.
func (p plan) check(t *testing.T, rules ...string) *trial {
	t.Helper()
	r := p.setUp(t)
	r.Summary, r.err = flow.Check(t.Context(), r.job(nil))
	r.wantRules(rules...)
	return r
}

func (r *trial) wantRules(rules ...string) {
	r.t.Helper()
	var broken []string
	for _, v := range r.Violations {
		broken = append(broken, v.Rule)
	}
	slices.Sort(broken)
	if !slices.Equal(slices.Compact(broken), rules) || r.Legal != (rules == nil) || errors.Is(r.err, flow.ErrIllegal) == r.Legal {
		r.t.Errorf("want the rules %q broken, got %v (error %v)", rules, r.Violations, r.err)
	}
}

func (r *trial) wantError(illegal bool, phrases ...string) {
	r.t.Helper()
	if r.err == nil || errors.Is(r.err, flow.ErrIllegal) != illegal {
		r.t.Fatalf("want an error that is ErrIllegal: %t, got %v", illegal, r.err)
	}
	wantText(r.t, r.err.Error(), phrases...)
}

func (r *trial) wantWarning(phrases ...string) {
	r.t.Helper()
	wantText(r.t, strings.Join(r.Warnings, "\n"), phrases...)
}

func wantText(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("want %q in:\n%s", phrase, text)
		}
	}
}

// ram is the outline of macro i, which must be a RAM that is not turned.
func (r *trial) ram(i int) geom.Rect {
	m := r.Instances[i]
	return geom.Rect{X0: m.X, Y0: m.Y, X1: m.X + 20000, Y1: m.Y + 10000}
}

func (r *trial) wantIn(area geom.Rect, rams ...int) {
	r.t.Helper()
	for _, i := range rams {
		if !area.Contains(r.ram(i)) {
			r.t.Errorf("%s at %v is not in %v", r.Instances[i].Name, r.ram(i), area)
		}
	}
}

func (r *trial) wantClearOf(area geom.Rect, rams ...int) {
	r.t.Helper()
	for _, i := range rams {
		if area.Overlaps(r.ram(i)) {
			r.t.Errorf("%s at %v overlaps %v", r.Instances[i].Name, r.ram(i), area)
		}
	}
}
