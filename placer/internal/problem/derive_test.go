package problem

import (
	"testing"

	"dualplace/internal/circuit"
)

func TestWithoutCellsDropsTheCircuitThatNoLongerFitsTheNets(t *testing.T) {
	p := &Problem{Timing: circuit.Seal(&circuit.Circuit{})}
	if q := WithoutCells(p); q.Timing != nil || p.Timing == nil {
		t.Errorf("the copy has the circuit %v, and the original %v", q.Timing, p.Timing)
	}
}
