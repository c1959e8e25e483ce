package search

import "dualplace/placer/internal/trial"

// lookFurther is for designs so small that forecasts are cheap. If those of the finalists scatter, the coarse scores have said
// little. So it runs all the starts that the plan allows, and judges them for as long as the forecasts scatter.
func lookFurther(r *trial.Runner, s *results) {
	goesOn := func() bool { return len(s.judged) < r.Plan.MostFinalists && scatters(s.best) && !r.Deadline.Passed() }
	if !goesOn() {
		return
	}
	starts := max(r.Plan.MostStarts-len(s.pool), 0)
	forecasts := min(r.Plan.MostFinalists, len(s.pool)+starts) - len(s.judged) + len(pushes) + len(mirrors)
	r.Progress.Expect(float64(starts + forecasts*(trial.FineWork+trial.FlatWork)))
	s.pool = withMoreStarts(r, s.pool, starts)
	for waiting := s.unjudged(); len(waiting) > 0 && goesOn(); waiting = s.unjudged() {
		judgeMore(r, s, waiting[:min(judgedAtOnce, len(waiting))])
	}
	judgePushedOut(r, s)
	judgeMirrorImages(r, s)
}

// scatters reports whether a quarter or more of the ranked results score far worse than the first.
func scatters(ranked []*trial.Candidate) bool {
	return ranked[len(ranked)*3/4].Cost > (1+hopelessShare)*ranked[0].Cost
}
