package flow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"dualplace/flow/internal/bookshelf"
	"dualplace/flow/internal/console"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/output"
	"dualplace/flow/internal/settings"
	"dualplace/internal/parallel"
)

// ErrIllegal is wrapped by the errors that mean there is no legal placement: it breaks a rule, the macros cannot fit, or
// the search found none. Every other error is about the input, an output file or the context.
var ErrIllegal = errors.New("no legal placement")

// illegalError matches ErrIllegal, but has the message of its cause.
type illegalError struct{ error }

func (e illegalError) Unwrap() []error { return []error{ErrIllegal, e.error} }

// Job is the input of Place, Size, Check and Eval. They leave no goroutine behind, and if one of their goroutines
// panics, they remove their unfinished files and raise the panic in the caller's goroutine.
type Job struct {
	// Settings has the keys of docs/settings.md, with values as a settings file would hold them: strings, numbers,
	// booleans, slices and maps. They override Environ, which overrides the file that the key "config" names.
	Settings map[string]any
	// Environ is searched for DUALPLACE_ variables. It has the form of os.Environ, and may be nil.
	Environ []string
	// Stdout gets the closing summary, or the JSON if the key "json" is "-". Stderr gets progress, warnings and
	// violations. Either may be nil.
	Stdout, Stderr io.Writer
}

// run holds the settings, the console and the unfinished output files of one Job.
type run struct {
	*settings.Settings
	start          time.Time
	console        *console.Console
	stdout, stderr io.Writer
	files          output.Set
	// circuit is the benchmark that Place has read. It is nil for LEF and DEF.
	circuit *bookshelf.Circuit
}

// begin reads the settings. Call end unless it fails.
func begin(job Job) (*run, error) { return beginWith(job, (*run).needDEF) }

// beginWith is begin with another test that the settings name a design.
func beginWith(job Job, needDesign func(*run) error) (*run, error) {
	r := &run{start: time.Now(), stdout: orDiscard(job.Stdout), stderr: orDiscard(job.Stderr)}
	var err error
	r.Settings, err = settings.Load(job.Settings, job.Environ)
	if err != nil {
		return nil, err
	}
	r.console = console.Open(r.stderr, r.Quiet)
	// Print the warnings about the settings first: a file name that was decoded wrongly may cause the next error.
	r.console.List("warning: ", r.Warnings)
	if err := r.findInputs(needDesign); err != nil {
		r.end()
		return nil, err
	}
	return r, nil
}

// limitThreads applies the setting "threads" to the file readers.
func (r *run) limitThreads(ctx context.Context) context.Context {
	return parallel.Limit(ctx, r.Search.Threads)
}

// findInputs checks that the needed inputs are named, and expands their globs.
func (r *run) findInputs(needDesign func(*run) error) (err error) {
	switch {
	case r.Bookshelf != "":
		err = r.findBookshelf()
	case len(r.LEF) == 0:
		err = cmp.Or(r.refuseBookshelfSettings(), errors.New("no LEF is given; name each file, or a glob, with --lef"))
	default:
		err = r.refuseBookshelfSettings()
	}
	if err := cmp.Or(err, needDesign(r)); err != nil {
		return err
	}
	if r.Top != "" && len(r.Verilog) == 0 {
		return errors.New("--top names a module, but no --verilog is given")
	}
	for _, paths := range []*[]string{&r.LEF, &r.Verilog, &r.DEF, &r.Liberty} {
		if *paths, err = inputs.ExpandGlobs(*paths); err != nil {
			return err
		}
	}
	for _, path := range []*string{&r.PinTemplate, &r.Floorplan} {
		if *path, err = inputs.ExpandGlob(*path); err != nil {
			return err
		}
	}
	return nil
}

// end removes the files that were not committed, and closes the console.
func (r *run) end() {
	r.files.Discard()
	r.console.Close()
}

func orDiscard(w io.Writer) io.Writer {
	if w == nil {
		return io.Discard
	}
	return w
}

func (r *run) needDEF() error {
	switch {
	case len(r.DEF) > 0:
		return nil
	case len(r.Verilog) > 0:
		return errors.New("no DEF is given; name the floorplan with --def, or let dualplace size make one")
	}
	return errors.New("no DEF is given; name it with --def")
}

func (r *run) needOneDEF() error {
	if len(r.DEF) > 1 {
		return fmt.Errorf("found %d DEFs, expected one; only eval takes several", len(r.DEF))
	}
	return nil
}

// warn prints the warnings and adds them to the summary.
func (r *run) warn(summary *Summary, warnings ...string) {
	summary.Warnings = append(summary.Warnings, warnings...)
	r.console.List("warning: ", warnings)
}

// printSummary writes to standard output, or to standard error if an output file goes to standard output.
func (r *run) printSummary(lines []string) {
	r.console.Progress("", 1)
	out := r.stdout
	targets := r.placedTargets()
	if r.JSON == standardOutput || slices.ContainsFunc(targets, func(t target) bool { return output.IsStandardOutput(t.path) }) {
		out = r.stderr
	}
	if !r.Quiet {
		fmt.Fprintln(out, console.Printable(strings.Join(lines, "\n")))
	}
}

func (r *run) listViolations(o *outcome.Outcome) {
	var lines []string
	for _, v := range o.Violations {
		lines = append(lines, v.Rule+": "+v.Message)
	}
	r.console.List("violation: ", lines)
}
