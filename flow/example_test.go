package flow_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"dualplace/flow"
)

func ExamplePlace() {
	folder, err := os.MkdirTemp("", "placed")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer func() { _ = os.RemoveAll(folder) }()

	summary, err := flow.Place(context.Background(), flow.Job{Settings: map[string]any{
		"lef":    "../testdata/small/*.lef",
		"def":    "../testdata/small/floorplan.def",
		"out":    filepath.Join(folder, "placed.def"),
		"halo":   []float64{2, 1},
		"effort": 1,
	}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("legal:", summary.Legal)
	for _, macro := range summary.Instances {
		fmt.Println(macro.Name, "moved:", macro.Moved)
	}
	// Output:
	// legal: true
	// ram\[0\] moved: true
	// ram\[1\] moved: true
	// rom moved: false
}

func ExampleCheck() {
	summary, err := flow.Check(context.Background(), flow.Job{Settings: map[string]any{
		"lef": []string{"../testdata/small/tech.lef", "../testdata/small/cells.lef"},
		"def": "../testdata/small/floorplan.def",
	}})
	fmt.Println("illegal:", errors.Is(err, flow.ErrIllegal))
	for _, violation := range summary.Violations {
		fmt.Println(violation.Message)
	}
	// Output:
	// illegal: true
	// ram\[0\] is not placed
	// ram\[1\] is not placed
}

func ExampleEval() {
	summaries, err := flow.Eval(context.Background(), flow.Job{Settings: map[string]any{
		"lef": "../testdata/small/*.lef",
		"def": []string{"../testdata/small/floorplan.def", "../testdata/small/placed.def"},
	}})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, summary := range summaries {
		fmt.Println(filepath.Base(summary.DEF), "rank:", summary.Rank, "legal:", summary.Legal)
	}
	// Output:
	// floorplan.def rank: 2 legal: false
	// placed.def rank: 1 legal: true
}
