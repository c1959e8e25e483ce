package tidy

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// snappedColumns snaps copies of side 10 at the given centres, in a core of a width, and lists their columns.
func snappedColumns(width int64, aisle float32, centres ...geom.Point) (columns []float32) {
	p := &problem.Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: width * 1000, Y1: 21_000}}
	var at []geom.Placement
	for _, c := range centres {
		p.Macros = append(p.Macros, problem.Macro{Size: geom.Point{X: 10_000, Y: 10_000}})
		at = append(at, geom.Placement{X: (c.X - 5) * 1000, Y: (c.Y - 5) * 1000})
	}
	m := model.New(p)
	poses := m.Poses(at)
	New(m, []netlist.PseudoNet{}).Snap(context.Background(), poses, aisle)
	for _, pose := range poses {
		columns = append(columns, pose.X*float32(m.Unit)/1000)
	}
	slices.Sort(columns)
	return slices.Compact(columns)
}

func TestAislesKeepTheGapsThatACloseGridWouldTurnIntoEmptySlots(t *testing.T) {
	staggered := []geom.Point{{X: 20, Y: 5}, {X: 33, Y: 5}, {X: 46, Y: 5}, {X: 59, Y: 5}, {X: 26, Y: 16}, {X: 39, Y: 16}, {X: 52, Y: 16}, {X: 65, Y: 16}}
	if columns := snappedColumns(100, 0, staggered...); len(columns) <= 4 {
		t.Fatalf("with no aisles the columns are %v, so this tests nothing", columns)
	}
	wantLines(t, snappedColumns(100, 0.3, staggered...), 23, 36, 49, 62)
}

func TestAPatchTooLargeForOneAssignmentGetsASlotForEachMacroNearby(t *testing.T) {
	const side, size, pitch = 30, 10_000, 10_500
	p := &problem.Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: side * pitch, Y1: side * pitch}}
	rng := rand.New(rand.NewPCG(1, 1))
	var at []geom.Placement
	for i := range int64(side * side) {
		p.Macros = append(p.Macros, problem.Macro{Size: geom.Point{X: size, Y: size}})
		at = append(at, geom.Placement{X: i%side*pitch + rng.Int64N(4000) - 2000, Y: i/side*pitch + rng.Int64N(4000) - 2000})
	}
	m := model.New(p)
	poses := m.Poses(at)
	New(m, nil).Snap(t.Context(), poses, 0)
	if overlap := m.Floor.Overlap(poses); overlap > 0 {
		t.Errorf("%g of the area overlaps", overlap)
	}
	for i, before := range m.Poses(at) {
		if moved := float64(poses[i].Distance(before.Vec)) * m.Unit; moved > 2*pitch {
			t.Fatalf("macro %d moved by %.0f", i, moved)
		}
	}
}

func TestAGridWithNoRoomForAislesDoesWithout(t *testing.T) {
	full := []geom.Point{{X: 5, Y: 5}, {X: 15, Y: 5}, {X: 26, Y: 5}, {X: 5, Y: 16}, {X: 16, Y: 16}, {X: 26, Y: 16}}
	wantLines(t, snappedColumns(31, 0.3, full...), 5, 15.5, 26)
}
