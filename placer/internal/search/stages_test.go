package search

import (
	"math"
	"slices"
	"testing"

	"dualplace/internal/num"
	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/sample"
	"dualplace/placer/internal/trial"
)

// effectOf runs the search up to a stage, and returns the results before and after it.
func effectOf(t *testing.T, name string, p *problem.Problem, o job.Options) (r *trial.Runner, before, after results) {
	t.Helper()
	d := trial.NewDesign(t.Context(), p, o)
	r = trial.NewRunner(d, trial.NewPlan(o, d.Model), trial.Deadline{Soft: t.Context(), Hard: t.Context()}, &trial.Progress{})
	for _, stage := range allStages {
		before = results{pool: slices.Clone(after.pool), judged: after.judged, best: slices.Clone(after.best)}
		stage.run(r, &after)
		if stage.name == name {
			return r, before, after
		}
	}
	t.Fatalf("the search has no stage %q", name)
	return
}

func TestStartsAreLegalAndDiffer(t *testing.T) {
	r, _, after := effectOf(t, "start", sample.Chip(3), job.Options{Effort: 3})
	if first, second := after.pool[0], after.pool[1]; !r.Rules.Legal(first.At) || !r.Rules.Legal(second.At) || slices.Equal(first.At, second.At) {
		t.Errorf("the best starts are %v and %v", first.At, second.At)
	}
}

func TestPackingSolvesAPuzzleThatNoStartDoes(t *testing.T) {
	for seed := range uint64(20) {
		r, before, after := effectOf(t, "pack", sample.Puzzle(12, seed), job.Options{Effort: 1, Algorithm: job.Algorithm{Starts: 1, Rounds: 5}})
		if len(before.best) == 0 && len(after.best) > 0 && r.Rules.Legal(after.best[0].At) {
			return
		}
	}
	t.Error("packing solved none")
}

func TestStartsGoOnUntilOthersConfirmTheBest(t *testing.T) {
	extended := false
	for seed := uint64(0); seed < 5 && !extended; seed++ {
		r, _, after := effectOf(t, "start", sample.Chip(4), job.Options{Effort: 4, Seed: seed})
		extended = extended || len(after.pool) > r.Plan.Starts
		if len(after.pool) < r.Plan.MostStarts && !isConfirmed(after.pool) {
			t.Errorf("seed %d: stopped after %d of %d starts", seed, len(after.pool), r.Plan.MostStarts)
		}
	}
	if !extended {
		t.Error("no search needed more starts than planned")
	}
}

func TestACentredStartLeavesTheCellsAmidTheMacros(t *testing.T) {
	r, _, after := effectOf(t, "start", sample.Cache(), job.Options{Effort: 1, Algorithm: job.Algorithm{Starts: 2}})
	apart := map[bool]int64{}
	for _, c := range after.pool {
		var cells, macros int64
		for _, at := range r.CellsOf(c) {
			cells += at.X
		}
		for i, at := range c.At {
			macros += at.X + r.Model.Problem.Macros[i].Size.X/2
		}
		apart[c.Centred] = num.Abs(macros/int64(len(c.At)) - cells/int64(len(r.Model.Problem.Cells)))
	}
	if len(apart) != 2 || 2*apart[true] > apart[false] {
		t.Errorf("the centroids are %v apart in x, by whether the start is centred", apart)
	}
}

func TestBankingReplacesThePoolWithBanks(t *testing.T) {
	r, _, after := effectOf(t, "bank", sample.Chip(4), job.Options{Effort: 1, Style: job.StyleBanks})
	if numbers := bankNumbers(r.Design, after.best[0]); numbers == nil || slices.Min(numbers) < 1 {
		t.Errorf("the macros are in the banks %v", numbers)
	}
}

func TestTheFirstFinalistsDifferInKindAndAreForecast(t *testing.T) {
	r, _, after := effectOf(t, "choose a kind", sample.Chip(2), job.Options{Effort: 3})
	if len(after.best) != 2 || after.best[0].Centred == after.best[1].Centred || after.best[0].Level != r.Levels.Flat {
		t.Errorf("the finalists are %+v", after.best)
	}
}

func TestFurtherFinalistsAreOfTheKindThatLeads(t *testing.T) {
	_, before, after := effectOf(t, "choose within the kind", sample.Chip(2), job.Options{})
	further := after.judged[len(before.judged):]
	if len(further) == 0 || len(after.best) <= len(before.best) || slices.ContainsFunc(further, func(c *trial.Candidate) bool { return c.Centred != before.best[0].Centred }) {
		t.Errorf("after %+v come %+v", before.best[0], further)
	}
}

func TestScatteredForecastsMakeTheSearchLookFurther(t *testing.T) {
	r, s, _ := effectOf(t, "look further", sample.Chip(2), job.Options{Effort: 4})
	lookWith := func(factor float64) results {
		first, second := *s.best[0], *s.best[0]
		second.Cost *= factor
		after := results{pool: slices.Clone(s.pool), judged: s.judged, best: []*trial.Candidate{&first, &second}}
		lookFurther(r, &after)
		return after
	}
	if after := lookWith(1.01); len(after.best) != 2 || len(after.pool) != len(s.pool) {
		t.Errorf("forecasts that agree led to %d results from %d starts", len(after.best), len(after.pool))
	}
	if after := lookWith(1.1); len(after.judged) <= len(s.judged) || len(after.pool) != r.Plan.MostStarts {
		t.Errorf("forecasts that scatter led to %d finalists from %d starts", len(after.judged), len(after.pool))
	}
}

func TestAMirrorImageReplacesAWinnerThatFacesAwayFromItsPins(t *testing.T) {
	r, s, _ := effectOf(t, "look further", sample.Cache(), job.Options{Effort: 1})
	wrong := r.One(r.Levels.Flat, func(t *trial.Trial) { judgeMirrorImage(t, s.best[0], geom.FN) })
	s.best = []*trial.Candidate{wrong}
	if judgeMirrorImages(r, &s); s.best[0].Cost > 0.95*wrong.Cost || !r.Rules.Legal(s.best[0].At) {
		t.Errorf("the cost went from %.0f to %.0f", wrong.Cost, s.best[0].Cost)
	}
}

func TestAGivenArrangementIsNotFlipped(t *testing.T) {
	r, s, _ := effectOf(t, "look further", sample.Chip(2), job.Options{Effort: 1, Start: job.StartGiven})
	winner := s.best[0]
	winner.Cost *= 2 // so that any image would win
	if judgeMirrorImages(r, &s); s.best[0] != winner {
		t.Errorf("%v became %v", winner.At, s.best[0].At)
	}
}

func TestTheReplayOfAMirrorImageHasMirroredPrices(t *testing.T) {
	r, s, _ := effectOf(t, "look further", sample.Chip(2), job.Options{Effort: 1, Record: true})
	want := r.Replay(t.Context(), s.best[0]).Prices
	for row := range slices.Chunk(want.Values, want.Columns) {
		slices.Reverse(row)
	}
	image := r.One(r.Levels.Flat, func(t *trial.Trial) { judgeMirrorImage(t, s.best[0], geom.FN) })
	if got := r.Replay(t.Context(), image).Prices; !slices.Equal(got.Values, want.Values) {
		t.Error("the prices are not those of the original, left and right exchanged")
	}
}

func TestLookingFurtherLeavesALegalWinnerWheneverTimeRunsOut(t *testing.T) {
	r, s, _ := effectOf(t, "look further", sample.CrossedPairs(2, 30), job.Options{Effort: 4, Threads: 1})
	r.Plan.MostStarts, r.Plan.MostFinalists = len(s.pool)+1, len(s.judged)+1
	worse := *s.best[0]
	worse.Cost *= 2
	lookUntil := func(last int64) (steps int64) {
		stop := &countdown{Context: t.Context(), last: last}
		r.Deadline = trial.Deadline{Soft: stop, Hard: stop}
		after := results{pool: slices.Clone(s.pool), judged: s.judged, best: []*trial.Candidate{s.best[0], &worse}}
		lookFurther(r, &after)
		if winner := after.best[0]; !r.Rules.Legal(winner.At) || winner.Level != r.Levels.Flat || math.IsInf(winner.Cost, 1) {
			t.Errorf("after %d steps the winner costs %g, at %v", last, winner.Cost, winner.At)
		}
		return stop.asked.Load()
	}
	const stops = 12
	whole := lookUntil(math.MaxInt64)
	for k := range int64(stops) {
		lookUntil(whole * k / stops)
	}
}

func TestPushingOutClosesTheStripsBehindTheMacros(t *testing.T) {
	r, s, _ := effectOf(t, "look further", sample.Chip(1), job.Options{Effort: 1})
	p, winner := r.Model.Problem, *s.best[0]
	winner.At = []geom.Placement{{X: 20_000, Y: 20_000}, {X: p.Core.X1 - 60_000, Y: 20_000}}
	s.best = []*trial.Candidate{&winner}
	judgePushedOut(r, &s)
	inCorners := func(c *trial.Candidate) bool {
		left, right := c.At[0].Outline(p.Macros[0].Size), c.At[1].Outline(p.Macros[1].Size)
		return max(left.X0, left.Y0, p.Core.X1-right.X1, right.Y0) < 5000 && r.Rules.Legal(c.At)
	}
	if !slices.ContainsFunc(s.best, inCorners) {
		t.Errorf("none of %d results has the macros in the corners", len(s.best))
	}
}

func TestFittingLinesUpTheCopies(t *testing.T) {
	r, _, after := effectOf(t, "start", sample.Chip(8), job.Options{Effort: 1})
	fitted := fit(r, after.best)[0]
	if was, now := r.Tidier.Ragged(after.best[0].At), r.Tidier.Ragged(fitted.At); fitted.Level != r.Levels.Fine || now >= was {
		t.Errorf("the share out of line went from %.2f to %.2f", was, now)
	}
}

func TestAForecastPrefersAGoodFinalistToABadOneThatComesFirst(t *testing.T) {
	r, _, after := effectOf(t, "start", sample.Chip(3), job.Options{Effort: 1})
	good := *after.best[0]
	bad := good
	bad.At = slices.Clone(good.At)
	bad.At[0], bad.At[3], bad.At[1], bad.At[5] = bad.At[3], bad.At[0], bad.At[5], bad.At[1]
	if chosen := forecastAll(r, []*trial.Candidate{&bad, &good})[0]; !slices.Equal(chosen.At, good.At) {
		t.Errorf("chose %v, not %v", chosen.At, good.At)
	}
}

func TestRefittingMendsAWinnerWhoseMacrosAreInTheWrongPlaces(t *testing.T) {
	r, before, _ := effectOf(t, "refit", sample.Chip(3), job.Options{Effort: 6, Algorithm: job.Algorithm{Starts: 1}})
	wrong := *before.best[0]
	wrong.At = slices.Clone(wrong.At)
	wrong.At[0], wrong.At[3] = wrong.At[3], wrong.At[0]
	s := results{best: forecastAll(r, []*trial.Candidate{&wrong})}
	was := s.best[0].Cost
	if refit(r, &s); s.best[0].Cost >= was {
		t.Errorf("the cost went from %.0f to %.0f", was, s.best[0].Cost)
	}
}

func TestOpeningChannelsRemovesTheOverflow(t *testing.T) {
	r, before, after := effectOf(t, "open channels", sample.CrossedPairs(1, 0), job.Options{Effort: 1})
	overflow := func(s results) float64 {
		return r.Estimator.Route(t.Context(), s.best[0].At, s.best[0].Layout).Overflow
	}
	if overflow(before) == 0 || overflow(after) != 0 {
		t.Errorf("the overflow went from %v to %v", overflow(before), overflow(after))
	}
}

func TestStraighteningLinesUpCopiesWithNoCells(t *testing.T) {
	p := problem.WithoutCells(sample.Chip(4))
	p.Nets = append(p.Nets, problem.Net{Weight: 10, Pins: []problem.Pin{{On: problem.OnTerminal}, {On: problem.OnTerminal, Index: 31}}})
	for i := 1; i < len(p.Macros); i++ {
		// Each is drawn a little out of line with the one before.
		p.Nets = append(p.Nets, problem.Net{Weight: 1, Pins: []problem.Pin{
			{On: problem.OnMacro, Index: int32(i - 1), X: 30_000, Y: 28_000}, {On: problem.OnMacro, Index: int32(i), Y: 25_000},
		}})
	}
	r, before, after := effectOf(t, "straighten", p, job.Options{Effort: 1, Algorithm: job.Algorithm{Skip: []string{skip.Mirrors}}})
	if was, now := r.Tidier.Ragged(before.best[0].At), r.Tidier.Ragged(after.best[0].At); now >= was {
		t.Errorf("the share out of line went from %.2f to %.2f", was, now)
	}
}
