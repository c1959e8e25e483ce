package placer_test

import (
	"context"
	"fmt"
	"log"

	"dualplace/placer"
	"dualplace/placer/geom"
)

// cornerProblem has one memory, whose pin in the lower left is wired to the upper right corner of the core.
func cornerProblem() placer.Problem {
	return placer.Problem{
		Core: geom.Rect{X1: 1000, Y1: 1000},
		Macros: []placer.Macro{{
			Name:    "ram",
			Size:    geom.Point{X: 300, Y: 200},
			Halo:    geom.Margin{Left: 10, Bottom: 10, Right: 10, Top: 10},
			Orients: []geom.Orient{geom.N, geom.FN, geom.FS, geom.S},
		}},
		Terminals: []placer.Terminal{{At: geom.Point{X: 1000, Y: 1000}}},
		Nets:      []placer.Net{{Weight: 1, Pins: []placer.Pin{{On: placer.OnMacro}, {On: placer.OnTerminal}}}},
	}
}

func ExamplePlace() {
	result, err := placer.Place(context.Background(), cornerProblem(), placer.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, wirelength %.0f\n", result.Macros[0], result.Estimate.Wirelength)
	// Output: {690 790 S}, wirelength 20
}

func ExampleEvaluate() {
	byHand := []geom.Placement{{X: 690, Y: 790, Orient: geom.N}}
	estimate, err := placer.Evaluate(context.Background(), cornerProblem(), byHand, placer.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("wirelength %.0f\n", estimate.Wirelength)
	// Output: wirelength 520
}
