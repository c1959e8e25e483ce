package flow_test

import (
	"fmt"
	"testing"

	"dualplace/flow"
)

func TestEvalRepeatsTheEstimateOfARunWithDerivedHalos(t *testing.T) {
	p := plan{floor: rows(0, 0, 100, 100), components: rams(3)}.pulled(3, 0, 50)
	for i := range 30 {
		p.components += fmt.Sprintf("- g%d INV ;\n", i)
		p.nets += fmt.Sprintf("- n%d ( g%[1]d Y ) ( g%d A ) ;\n", i, (i+1)%30)
	}
	r := p.setUp(t)
	delete(r.settings, "halo")
	if r.run(nil); r.err != nil || r.Instances[0].Halo == (flow.Halo{}) {
		t.Fatalf("want derived halos, got %v (error %v)", r.Instances, r.err)
	}
	evaluated, err := flow.Eval(t.Context(), r.job(keys{"def": r.path("out.def")}))
	if err != nil {
		t.Fatal(err)
	}
	if *evaluated[0].Estimate != *r.Estimate {
		t.Errorf("place says %+v, and eval %+v", *r.Estimate, *evaluated[0].Estimate)
	}
}
