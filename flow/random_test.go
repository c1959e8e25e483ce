package flow_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// randomPlan puts a macro with its halo, a blockage or nothing into each slot of a grid, so a legal placement exists.
func randomPlan(random *rand.Rand) plan {
	const slot = 30
	columns, lines := 2+random.IntN(4), 2+random.IntN(4)
	p := plan{die: fmt.Sprintf("( 0 0 ) ( %d000 %d000 )", columns*slot, lines*slot), floor: rows(0, 0, columns*slot, lines*slot) + tracks}
	var blockages, regions, groups, names []string
	for i := range columns * lines {
		x, y, name := i%columns*slot, i/columns*slot, fmt.Sprint("m", i)
		area := fmt.Sprintf("( %d000 %d000 ) ( %d000 %d000 )", x, y, x+slot, y+slot)
		kind := random.IntN(8)
		if kind == 0 {
			blockages = append(blockages, "- PLACEMENT RECT "+area+" ;")
		}
		if kind < 2 {
			continue
		}
		symmetry := []string{"", "SYMMETRY X ;", "SYMMETRY Y ;", "SYMMETRY X Y R90 ;"}[random.IntN(4)]
		p.masters += block("M"+name, 5+19*random.Float64(), 5+19*random.Float64(), symmetry+" PIN D PORT LAYER M3 ; RECT 0 1 1 1.1 ; END END D")
		statement := fmt.Sprintf("- %s M%[1]s + HALO %d %d %d %d", name, random.IntN(3000), random.IntN(3000), random.IntN(3000), random.IntN(3000))
		switch kind {
		case 2:
			statement += fmt.Sprintf(" + FIXED ( %d000 %d000 ) N", x+3, y+3)
		case 3:
			regions = append(regions, fmt.Sprintf("- f%d %s + TYPE FENCE ;", i, area))
			groups = append(groups, fmt.Sprintf("- g%d %s + REGION f%[1]d ;", i, name))
		}
		p.components += statement + " ;\n"
		if names = append(names, name); len(names) > 1 {
			p.nets += fmt.Sprintf("- n%d ( %s D ) ( %s D ) ;\n", i, name, names[random.IntN(len(names)-1)])
		}
	}
	p.rest = section("BLOCKAGES", strings.Join(blockages, "\n")) + section("REGIONS", strings.Join(regions, "\n")) +
		section("GROUPS", strings.Join(groups, "\n"))
	p.settings = keys{"quarter_turns": random.IntN(2) == 0, "min_channel": random.IntN(2) * 2}
	return p
}

func TestTheCheckerAgreesWithThePlacerOnRandomFloorplans(t *testing.T) {
	for seed := range uint64(40) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { randomPlan(rand.New(rand.NewPCG(seed, 0))).place(t) })
	}
}
