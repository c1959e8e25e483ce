package trial

import "sync"

// The work of one trial on the fine and on the flat level, where a trial on the coarse level counts as 1.
const (
	FineWork = 4
	FlatWork = 12
)

// Progress adds up the work of all goroutines for Options.Progress. Its unit is a trial of the coarse level.
type Progress struct {
	// Report may be nil.
	Report func(stage string, done float64)

	mutex       sync.Mutex
	stage       string
	done, total float64
}

// Begin names the stage that the coming work belongs to.
func (p *Progress) Begin(stage string) {
	p.stage = stage
	p.add(0)
}

// Expect says how much work is left. The share that is reported as done stays as it is.
func (p *Progress) Expect(work float64) {
	const mostDone = 0.9
	share := min(p.done/max(p.total, 1), mostDone)
	p.total = work / (1 - share)
	p.done = p.total - work
}

// Finish reports that all is done.
func (p *Progress) Finish() { p.add(p.total) }

func (p *Progress) add(work float64) {
	if p.Report == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.done += work
	p.Report(p.stage, min(p.done/max(p.total, 1), 1))
}
