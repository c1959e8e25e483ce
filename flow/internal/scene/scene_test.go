package scene

import (
	"slices"
	"testing"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/outcome"
)

func TestScenesAreNamedForTheirFiles(t *testing.T) {
	given := &outcome.Outcome{Summary: outcome.Summary{DEF: "run/in.def"}, Design: &design.Design{}}
	placed := *given
	placed.Instances = []outcome.Instance{{Moved: true}}
	for want, outcomes := range map[string][]*outcome.Outcome{
		"in.def":     {given},
		"out.def":    {&placed},
		"run/in.def": slices.Repeat([]*outcome.Outcome{given}, Max+1),
	} {
		scenes := SideBySide(outcomes, "run/out.def")
		if scenes[0].Name != want || len(scenes) != min(len(outcomes), Max) {
			t.Errorf("%d outcomes: got %d scenes, the first named %s; want %s", len(outcomes), len(scenes), scenes[0].Name, want)
		}
	}
}
