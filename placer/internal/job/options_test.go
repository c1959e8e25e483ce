package job

import (
	"errors"
	"strings"
	"testing"

	"dualplace/internal/skip"
	"dualplace/placer/internal/problem"
)

func TestTheZeroOptionsAndEverySkipAreValid(t *testing.T) {
	for _, o := range []Options{{}, {Algorithm: Algorithm{Skip: skip.Parts}}} {
		if err := Validate(o); err != nil {
			t.Error(err)
		}
	}
}

func TestInvalidOptionsAreNamed(t *testing.T) {
	for phrase, o := range map[string]Options{
		"effort is 10": {Effort: 10}, "negative": {Threads: -1}, `start is "x"`: {Start: "x"}, `style is "x"`: {Style: "x"},
		"grid is 3": {Algorithm: Algorithm{Grid: 3}}, `cannot skip "x"`: {Algorithm: Algorithm{Skip: []string{"x"}}},
	} {
		if err := Validate(o); !errors.Is(err, problem.ErrInvalid) || !strings.Contains(err.Error(), phrase) {
			t.Errorf("want %q, got %v", phrase, err)
		}
	}
}
