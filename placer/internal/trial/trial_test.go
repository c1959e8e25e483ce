package trial

import (
	"reflect"
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/sample"
)

func TestABatchGivesTheSameResultsOnAnyNumberOfThreads(t *testing.T) {
	on := func(threads int) (results [][]geom.Placement) {
		o := job.Options{Threads: threads}
		d := NewDesign(t.Context(), sample.Chip(2), o)
		r := NewRunner(d, NewPlan(o, d.Model), Deadline{t.Context(), t.Context()}, &Progress{})
		for _, c := range r.Batch(d.Levels.Coarse, 4, func(t *Trial, _ int) {
			t.Layout = t.Level.Scatter(t.Random)
			t.Cool()
			t.Finish()
		}) {
			results = append(results, c.At)
		}
		return results
	}
	if one, three := on(1), on(3); one[0] == nil || !reflect.DeepEqual(one, three) {
		t.Errorf("one thread gives %v, and three %v", one, three)
	}
}

func TestManyMacrosBoundTheFinalistsAsManyCellsDo(t *testing.T) {
	most := func(pairs, cells int) int {
		return NewPlan(job.Options{}, NewDesign(t.Context(), sample.CrossedPairs(pairs, cells), job.Options{}).Model).MostFinalists
	}
	if few, many := most(2, 40), most(16, 5); 4*many > few {
		t.Errorf("4 macros get %d finalists, and 32 get %d", few, many)
	}
}

func TestTheBestAreLegalAndOfDifferentFamiliesFirst(t *testing.T) {
	legal := make([]geom.Placement, 1)
	pool := []*Candidate{
		{Cost: 0, Family: 3}, {At: legal, Cost: 3, Family: 2}, {At: legal, Cost: 1, Family: 1},
		{At: legal, Cost: 2, Family: 1}, {At: legal, Cost: 2.5, Penalty: 1, Family: 4},
	}
	var costs []float64
	for _, c := range Best(Ranked(pool), 9) {
		costs = append(costs, c.Cost)
	}
	if !slices.Equal(costs, []float64{1, 3, 2.5, 2}) {
		t.Errorf("got the costs %v", costs)
	}
}

func TestProgressNeverFallsAndIsFullOnlyAtTheEnd(t *testing.T) {
	var shares []float64
	p := Progress{Report: func(_ string, done float64) { shares = append(shares, done) }}
	for range 3 {
		p.Expect(2)
		for range 3 {
			p.add(1)
		}
	}
	if p.Finish(); !slices.IsSorted(shares) || slices.Index(shares, 1) != len(shares)-1 {
		t.Errorf("progress went %v", shares)
	}
}

func TestMoreEffortNeverPlansFewerTrials(t *testing.T) {
	m := model.New(sample.Chip(4))
	for effort := 2; effort <= 9; effort++ {
		less, more := NewPlan(job.Options{Effort: effort - 1}, m), NewPlan(job.Options{Effort: effort}, m)
		if more.Starts <= less.Starts || more.Finalists < less.Finalists || more.Refits < less.Refits {
			t.Errorf("effort %d plans %+v, after %+v", effort, more, less)
		}
	}
}
