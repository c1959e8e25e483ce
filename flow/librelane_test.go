package flow_test

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

func TestNamesThatLibreLaneCannotFindAreRefusedOrWarnedOf(t *testing.T) {
	for _, name := range []string{"u#1", "bank[0]"} {
		r := wired.holding(wired.components + "\n- " + name + " RAM ;\n").setUp(t)
		if r.run(keys{"librelane_cfg": r.path("out.cfg")}); r.err == nil || !strings.Contains(r.err.Error(), name) {
			t.Errorf("%s: got %v", name, r.err)
		}
		if _, err := os.Stat(r.path("out.def")); err == nil {
			t.Errorf("%s: a refused run wrote its DEF", name)
		}
		r.run(keys{"librelane_macros": r.path("out.yaml")}).wantRules()
		wantText(t, r.stderr.String(), "LibreLane cannot locate "+name)
	}
}

func TestLocationsSurviveLibreLanesRounding(t *testing.T) {
	p := wired.holding(wired.components + "\n" + fixed("odd", "RAM", 70.001, 80, "N"))
	r := p.with(keys{"halo": 0.503}).setUp(t)
	lef := r.write("fine.lef", "VERSION 5.8 ;\nMANUFACTURINGGRID 0.001 ;\nEND LIBRARY\n")
	r.settings["lef"] = []string{lef, "../testdata/small/*.lef"}
	r.run(keys{"librelane_cfg": r.path("out.cfg")}).wantRules()
	wantText(t, r.stderr.String(), "so will move odd;")
	for line := range strings.Lines(r.read("out.cfg")) {
		if fields := strings.Fields(line); strings.HasPrefix(line, "r") {
			for _, field := range fields[1:3] {
				if microns, err := strconv.ParseFloat(field, 64); err != nil || int(math.Round(microns*1000))%5 != 0 {
					t.Errorf("LibreLane would round %s", line)
				}
			}
		}
	}
}
