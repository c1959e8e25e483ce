package flow_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"dualplace/flow"
)

var ruleSets = flag.Int("rulesets", 25, "the number of random sets of relations")

// anyRelations has ten macros, of which the last four are notched, overhang or are fixed.
func anyRelations(random *rand.Rand) plan {
	pick := func(choices ...any) any { return choices[random.IntN(len(choices))] }
	name := func() string { return fmt.Sprint("r", random.IntN(10)) }
	p := plan{
		die: "( 0 0 ) ( 160000 140000 )", floor: "TRACKS Y 100 DO 700 STEP 200 LAYER M3 ;\n",
		masters:    ell(30, 8) + block("WIDE", 15.005, 12, pinD+"OBS LAYER M1 ; RECT -3 0 15 5 ; END"),
		components: rams(6) + "- r6 ELL ;\n- r7 WIDE ;\n- r8 WIDE ;\n" + fixed("r9", "RAM", 70, 60, pick("N", "S").(string)),
		rest:       pick("", powerNet(wires("M1", "STRIPE", 0, 90, 30))).(string),
		settings: keys{
			"halo": pick(nil, 0, 1, []int{0, 1, 3, 2}), "min_channel": pick(0, 0, 6), "quarter_turns": pick(false, true),
			"algorithm": keys{"starts": 1},
		},
	}.pulled(9, 0, 20+random.IntN(100))
	add := func(kind string, entry keys) {
		entries, _ := p.settings[kind].([]keys)
		p.settings[kind] = append(entries, entry)
	}
	for range 1 + random.IntN(4) {
		switch random.IntN(5) {
		case 0:
			add("arrays", keys{
				"instance":                       pick([]string{"r0", "r1", "r2", "r3"}, []string{"r5", "r4", "r9"}, []string{"r7", "r8"}),
				pick("rows", "columns").(string): 2, "gap": pick(nil, nil, 0, 12), "mirror": pick("none", "rows", "columns", "both"),
			})
		case 1:
			add("abutments", keys{"instance": name(), "of": name(), "side": pick("left", "right", "top", "bottom")})
		case 2:
			add("offsets", keys{"instance": name(), "from": name(), "by": []int{random.IntN(90) - 45, random.IntN(70) - 35}})
		case 3:
			add("alignments", keys{"instance": []string{name(), name(), name()}, "edge": pick("left", "right", "top", "centre_x", "centre_y")})
		default:
			add("places", keys{"instance": name(), "at": pick("left", "top", "top_right", "bottom_centre", "centre_x"), "inset": pick(nil, nil, 9)})
		}
	}
	return p
}

func TestAnySetOfRelationsIsObeyedOrRefusedByName(t *testing.T) {
	placed := 0
	for seed := range uint64(*ruleSets) {
		p := anyRelations(rand.New(rand.NewPCG(seed, 6)))
		r := p.setUp(t).run(nil)
		if r.err != nil {
			if !strings.Contains(r.err.Error(), ", entry ") {
				t.Errorf("seed %d: %v\n%v\n%v", seed, r.err, p.settings, r.Violations)
			}
			continue
		}
		placed++
		checked, err := flow.Check(t.Context(), r.job(keys{"def": r.path("out.def"), "floorplan": r.path("in.def")}))
		if errors.Is(err, flow.ErrIllegal) && strings.Contains(strings.Join(r.Warnings, ""), "anew") {
			continue
		}
		if err != nil {
			t.Errorf("seed %d: check: %v\n%v\n%v", seed, err, p.settings, checked.Violations)
		}
	}
	if placed < *ruleSets/3 {
		t.Errorf("only %d sets were placed", placed)
	}
	t.Log(placed, "sets were placed")
}
