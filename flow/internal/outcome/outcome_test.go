package outcome

import (
	"reflect"
	"testing"

	"dualplace/flow/internal/design"
	"dualplace/placer"
	"dualplace/placer/geom"
)

func TestKeptSortsMacrosIntoStayedMovedAndNew(t *testing.T) {
	o := &Outcome{
		Summary: Summary{UnitsPerMicron: 10, Kept: &Kept{}},
		Design: &design.Design{Problem: placer.Problem{Macros: []placer.Macro{
			{Name: "fixed", Fixed: true},
			{Name: "stayed", Placed: true},
			{Name: "moved", Placed: true, At: geom.Placement{X: 30, Y: -40}},
			{Name: "new"},
		}}},
		Positions: make([]design.Position, 4),
	}
	o.RecordBanksAndKept()
	want := Kept{Stayed: 1, New: []string{"new"}, Moved: []Move{{Name: "moved", XMicrons: 3, YMicrons: -4, Orientation: "N", Distance: 7}}}
	if !reflect.DeepEqual(*o.Kept, want) {
		t.Errorf("got %+v, want %+v", *o.Kept, want)
	}
}

func TestTheEstimateIsInMicrons(t *testing.T) {
	o := &Outcome{Summary: Summary{UnitsPerMicron: 10}}
	unestimated := o.Score()
	o.SetResult(placer.Result{Estimate: placer.Estimate{Wirelength: 100, Score: 200, RoutedLength: 300, Overflow: 4}})
	if want := (Estimate{Wirelength: 10, Score: 20, Routed: 30, Overflow: 4}); *o.Estimate != want || unestimated <= o.Score() {
		t.Errorf("got %+v, and a score of %g before; want %+v, and a worse score before", *o.Estimate, unestimated, want)
	}
}
