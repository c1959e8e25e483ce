package flow

import (
	"context"
	"fmt"

	"dualplace/flow/internal/message"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/words"
)

// Check judges a placed DEF. It needs the settings "lef" and "def", or "bookshelf".
//
// If a rule is broken it still writes its files and returns the Summary, with an error that wraps ErrIllegal.
func Check(ctx context.Context, job Job) (Summary, error) {
	r, err := begin(job)
	if err != nil {
		return Summary{}, err
	}
	defer r.end()
	ctx = r.limitThreads(ctx)
	if err := r.needOneDEF(); err != nil {
		return Summary{}, err
	}
	if err := r.checkOutputs(r.viewTargets()); err != nil {
		return Summary{}, err
	}
	// Legality does not depend on timing.
	r.Liberty, r.SDC = nil, nil
	r.console.Progress("checking", 0)
	checked, err := (&reader{run: r}).readAndCheck(ctx, r.DEF[0])
	if err != nil {
		return Summary{}, err
	}
	r.console.List("warning: ", checked.Warnings)
	r.listViolations(checked)
	if err := r.finish(ctx, []*outcome.Outcome{checked}, &checked.Summary); err != nil {
		return Summary{}, err
	}
	r.printSummary(message.Checked(checked, r.Halo != nil, pathsOf(r.viewTargets())))
	if !checked.Legal {
		return checked.Summary, illegalError{fmt.Errorf("%s has %s", checked.DEF, words.Count(len(checked.Violations), "violation"))}
	}
	return checked.Summary, nil
}
