package crossing

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"dualplace/flow"
)

// Each message starts with a word for its property, by which failures can be sorted.
func (t trial) run() {
	placed := t.call(t.place, "placed.def", nil)
	t.threadsChangeNothing("place", t.place, placed)
	routes := false
	if placed.err != nil {
		t.refusalNamesMacroAndLength(placed.err)
	} else {
		t.passesCheck("place", placed, keys{"floorplan": t.path("floorplan.def")})
		t.evalAgrees("place", placed)
		t.rowsStayBetweenMacros(placed)
		shut := t.shutNets(placed)
		if shut != nil && !warnsOfRouting(placed) {
			t.Errorf("reach: no wire can join the pins of %v, and place warns only of %q", shut, placed.Warnings)
		}
		routes = shut == nil && !warnsOfRouting(placed)
		if t.has("keep") {
			t.keepChangesNothing(placed)
		}
	}
	if t.has("size") {
		t.sizeFollowsPlace(routes)
	}
}

func (t trial) passesCheck(name string, r result, settings keys) {
	job := t.job(settings)
	job.Settings["def"] = r.path
	checked, err := flow.Check(t.Context(), job)
	// Wiring that leaves no room gives way, with a warning, and check reports it until it is made anew. See docs/rules.md.
	if slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "left no room, so macros lie on it") }) {
		other := func(v flow.Violation) bool {
			return v.Rule != "metal" || !strings.Contains(v.Message, "the wiring of net")
		}
		if errors.Is(err, flow.ErrIllegal) && !slices.ContainsFunc(checked.Violations, other) {
			err = nil
		}
	}
	if err != nil || !r.Legal {
		t.Errorf("check: after %s: %v: %v", name, err, checked.Violations)
	}
}

var (
	macroName = regexp.MustCompile(`\b(ram|rom|cam)\d\b`)
	length    = regexp.MustCompile(`\d um\b`)
	// Relations that lack room are refused before the search, as bad input.
	relationRefusal = regexp.MustCompile(`cannot all hold|s, entry \d`)
)

// The files are sound and no two rules hold one macro, so room is all that can be wanting.
func (t trial) refusalNamesMacroAndLength(err error) {
	t.Log("refused:", err)
	switch message := err.Error(); {
	case strings.Contains(message, "failed its check"):
		t.Errorf("check: %v", err)
	case !errors.Is(err, flow.ErrIllegal) && !relationRefusal.MatchString(message):
		t.Errorf("error: %v", err)
	case !macroName.MatchString(message) || !length.MatchString(message):
		t.Errorf("refusal: want a macro and a length in: %v", err)
	}
}

func (t trial) threadsChangeNothing(name string, c command, one result) {
	three := t.call(c, name+"-3-threads.def", keys{"threads": 3})
	// A search that the clock ends has done as much work as the machine allowed. docs/settings.md says so.
	if one.TimedOut || three.TimedOut {
		return
	}
	if !bytes.Equal(one.def, three.def) || !t.has("time-limit") && fmt.Sprint(one.err) != fmt.Sprint(three.err) {
		t.Errorf("threads: %s differs from %s; the errors are %v, and %v", one.path, three.path, one.err, three.err)
	}
}

func (t trial) evalAgrees(name string, r result) {
	summaries, err := flow.Eval(t.Context(), t.job(keys{"def": r.path}))
	if err != nil {
		t.Errorf("eval: after %s: %v", name, err)
		return
	}
	if said, found := r.Estimate.Wirelength, summaries[0].Estimate.Wirelength; math.Abs(said-found) > 0.1*min(said, found) {
		t.Errorf("wirelength: %s says %.0f um, and eval %.0f um", name, said, found)
	}
}

func (t trial) keepChangesNothing(placed result) {
	kept := t.call(t.place, "kept.def", keys{"keep": placed.path})
	switch {
	case kept.err != nil:
		t.Errorf("keep: %v", kept.err)
	case len(kept.Kept.Moved)+len(kept.Kept.New) > 0 || !bytes.Equal(kept.def, placed.def):
		t.Errorf("keep: moved %v, and took %v for new", kept.Kept.Moved, kept.Kept.New)
	case kept.Kept.FreshGain >= 0.05 || strings.Contains(kept.printed, "without --keep"):
		t.Errorf("gain: keep promises %.2f", kept.Kept.FreshGain)
	}
}

func (t trial) sizeFollowsPlace(placeRoutes bool) {
	sized := t.call(t.size, "sized.def", nil)
	t.threadsChangeNothing("size", t.size, sized)
	if sized.err != nil {
		message := sized.err.Error()
		byName := strings.Contains(message, "cannot resize") && slices.ContainsFunc(features, func(f feature) bool {
			return f.unsizable != "" && t.has(f.name) && strings.Contains(message, f.unsizable)
		})
		if placeRoutes && !byName || strings.Contains(message, "failed its check") {
			t.Errorf("size: %v", sized.err)
		}
		return
	}
	t.Log("sized")
	t.passesCheck("size", sized, nil)
	t.evalAgrees("size", sized)
	if shut := t.shutNets(sized); shut != nil {
		t.Errorf("reach: size passes a core in which no wire can join the pins of %v", shut)
	}
}

var routingWarning = regexp.MustCompile(`not expected to route|no wire can|shuts? in`)

func warnsOfRouting(r result) bool {
	return slices.ContainsFunc(r.Warnings, routingWarning.MatchString)
}

// rowsStayBetweenMacros holds place to "Rows between macros" of docs/algorithm.md, where the core has ample room for them.
func (t trial) rowsStayBetweenMacros(r result) {
	margin := 2 * micron
	if stated, ok := t.settings["row_margin"].(int); ok {
		margin = stated * micron
	}
	kept := margin + 2*rowHeight
	spare := float64(t.core.width())*float64(t.core.height()) - t.macroArea(t.halo, t.halo) - 4*t.cellArea()
	ample := t.macroArea(t.halo, kept)-t.macroArea(t.halo, t.halo) < 0.1*spare && !t.has("snug") && !t.has("too-little-room")
	// Buffers alone may be no cells to the placer, which removes them as a flow does.
	logic := slices.ContainsFunc(t.cells, func(c instance) bool { return c.master != "BUF" })
	if !ample || !logic || t.has("at-edge") {
		return
	}
	for _, a := range r.Instances {
		for _, b := range r.Instances {
			holdsBoth := func(group []string) bool { return slices.Contains(group, a.Name) && slices.Contains(group, b.Name) }
			stated := slices.ContainsFunc(t.rigid, holdsBoth) || holdsBoth(t.pinned) || !a.Moved || !b.Moved
			// A macro with no halo gets no rows, and a derived halo may have given way.
			bare := a.Halo == flow.Halo{} || b.Halo == flow.Halo{}
			below, above := t.outline(a), t.outline(b)
			stacked := below.x0 < above.x1 && above.x0 < below.x1 && below.y1 <= above.y0
			if gap := above.y0 - below.y1; stacked && !stated && !bare && gap < 2*margin+2*rowHeight {
				t.Errorf("rows: %s is only %g um below %s; the warnings are %q", a.Name, microns(gap), b.Name, r.Warnings)
			}
		}
	}
}
