package flow

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"dualplace/flow/internal/earlier"
	"dualplace/flow/internal/export"
	"dualplace/flow/internal/message"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/output"
	"dualplace/flow/internal/report"
	"dualplace/flow/internal/scene"
)

// standardOutput is the value of --json that sends the JSON to standard output.
const standardOutput = "-"

// target is an output flag and its value, which is empty if it is not given.
type target struct{ flag, path string }

// exportTargets are the files that hand a placement to a flow.
func (r *run) exportTargets() []target {
	return []target{{"--tcl", r.Tcl}, {"--librelane-macros", r.LibreLaneMacros}, {"--librelane-cfg", r.LibreLaneCfg}}
}

// viewTargets are the files that show a placement. Every command can write them.
func (r *run) viewTargets() []target {
	return []target{{"--image", r.Image}, {"--report", r.Report}, {"--json", r.jsonFile()}}
}

func (r *run) jsonFile() string {
	if r.JSON == standardOutput {
		return ""
	}
	return r.JSON
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// checkOutputs refuses the outputs that cannot be written, or that would overwrite an input or each other. It runs
// before any time is spent.
func (r *run) checkOutputs(targets []target) error {
	if r.Image != "" && !hasExtension(r.Image, ".png") && !hasExtension(r.Image, ".svg") {
		return fmt.Errorf("--image: found %s, expected a name that ends in .png or .svg", r.Image)
	}
	targets = slices.DeleteFunc(targets, func(t target) bool { return t.path == "" })
	for i, t := range targets {
		if t.path == standardOutput {
			return fmt.Errorf("%s: found -, expected a file; only --json can go to standard output", t.flag)
		}
		// inputPaths are the files that this output must not overwrite. Only --out may overwrite a DEF.
		inputPaths := slices.Concat(r.LEF, r.Verilog, r.Liberty, r.SDC, []string{r.Config, r.PinTemplate})
		// The file of --keep may be overwritten only in its own format.
		if !slices.Contains(earlier.WrittenBy(r.Keep), t.flag) {
			inputPaths = append(inputPaths, r.Keep)
		}
		if t.flag != "--out" {
			inputPaths = slices.Concat(inputPaths, r.DEF, []string{r.Floorplan})
		}
		if slices.ContainsFunc(inputPaths, func(input string) bool { return input != "" && output.Same(t.path, input) }) {
			return fmt.Errorf("%s would overwrite the input %s", t.flag, t.path)
		}
		for _, other := range targets[:i] {
			if output.Same(t.path, other.path) {
				return fmt.Errorf("%s and %s both name %s", other.flag, t.flag, t.path)
			}
		}
		if err := output.Probe(t.path); err != nil {
			return fmt.Errorf("%s: %w", t.flag, err)
		}
	}
	return nil
}

// stage writes a file under a temporary name, until commit. It does nothing if the path is empty.
func (r *run) stage(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	_, err := r.files.Stage(path, write)
	return err
}

func (r *run) stageExports(o *outcome.Outcome) error {
	placement := export.Placement{UnitsPerMicron: o.UnitsPerMicron}
	for i, m := range o.Instances {
		placement.Macros = append(placement.Macros, export.Macro{
			Name: m.Name, Master: m.Master, At: o.Positions[i].Placement, Halo: o.Design.Problem.Macros[i].Halo, Moved: m.Moved,
		})
	}
	writeMacros := placement.LibreLaneYAML
	if hasExtension(r.LibreLaneMacros, ".json") {
		writeMacros = placement.LibreLaneJSON
	}
	if err := r.stage(r.Tcl, placement.Tcl); err != nil {
		return err
	}
	if err := r.stage(r.LibreLaneMacros, writeMacros); err != nil {
		return err
	}
	return r.stage(r.LibreLaneCfg, placement.LibreLaneCfg)
}

// finish writes the pictures of the outcomes and the JSON of the value, and commits all files. The value must hold
// pointers to the outcomes' summaries, since finish adds the run time to those.
func (r *run) finish(ctx context.Context, outcomes []*outcome.Outcome, value any) error {
	if r.Image != "" || r.Report != "" {
		r.console.Progress("drawing", 1)
		scenes := r.scenes(outcomes)
		if err := r.stageImage(scenes); err != nil {
			return err
		}
		if err := r.stage(r.Report, func(w io.Writer) error { return report.WriteHTML(w, scenes...) }); err != nil {
			return err
		}
	}
	r.addTimeAndWarnings(outcomes...)
	return r.commit(ctx, value)
}

func (r *run) stageImage(scenes []report.Scene) error {
	draw := report.WritePNG
	if hasExtension(r.Image, ".svg") {
		draw = report.WriteSVG
	}
	return r.stage(r.Image, func(w io.Writer) error { return draw(w, scenes...) })
}

// addTimeAndWarnings adds the run's time and its warnings about the settings.
func (r *run) addTimeAndWarnings(outcomes ...*outcome.Outcome) {
	seconds := r.seconds()
	for _, o := range outcomes {
		o.Seconds = seconds
		o.Warnings = append(o.Warnings, r.Warnings...)
	}
}

// commit writes the value as the JSON, and renames all staged files from their temporary names to their final ones.
func (r *run) commit(ctx context.Context, value any) error {
	if err := r.stage(r.jsonFile(), func(w io.Writer) error { return writeJSON(w, value) }); err != nil {
		return err
	}
	if err := r.files.Commit(ctx); err != nil {
		return err
	}
	return r.printJSON(value)
}

func (r *run) seconds() float64 { return math.Round(time.Since(r.start).Seconds()*100) / 100 }

// printJSON writes the value to standard output if the setting "json" is "-", and else does nothing.
func (r *run) printJSON(value any) error {
	if r.JSON != standardOutput {
		return nil
	}
	r.console.Progress("", 1)
	return writeJSON(r.stdout, value)
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// scenes returns what package report draws of each outcome. It warns if there are more outcomes than a picture holds.
func (r *run) scenes(outcomes []*outcome.Outcome) []report.Scene {
	if len(outcomes) > scene.Max {
		r.console.List("warning: ", []string{message.TooManyToDraw(len(outcomes))})
	}
	return scene.SideBySide(outcomes, r.Out)
}

// placedTargets lists every output of a command that writes a placed DEF.
func (r *run) placedTargets() []target {
	return slices.Concat([]target{{"--out", r.Out}}, r.exportTargets(), r.viewTargets())
}

// pathsOf lists the paths of the targets that are given.
func pathsOf(targets []target) []string {
	var paths []string
	for _, t := range targets {
		if t.path != "" {
			paths = append(paths, t.path)
		}
	}
	return paths
}
