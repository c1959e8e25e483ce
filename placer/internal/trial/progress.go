package trial

import "sync"

// The work of one trial on the fine and on the flat level, where a trial on the coarse level counts as 1.
const (
	FineWork = 4
	FlatWork = 12
)

// expectedShare is how much of the bar's rest the expected work fills. The remainder is for stages that run only by need.
const expectedShare = 0.9

// Progress adds up the work of all goroutines for Options.Progress. Its unit is a trial of the coarse level.
type Progress struct {
	// Report may be nil.
	Report func(stage string, done float64)

	mutex sync.Mutex
	stage string
	// base is the share that was done when the work of total was announced.
	base, done, total float64
}

// Begin names the stage that the coming work belongs to.
func (p *Progress) Begin(stage string) {
	p.stage = stage
	p.add(0)
}

// Expect says how much work is left. The share that is reported as done stays as it is.
func (p *Progress) Expect(work float64) {
	p.base, p.done, p.total = p.share(), 0, work
}

// Finish reports that all is done.
func (p *Progress) Finish() {
	p.base = 1
	p.add(0)
}

func (p *Progress) share() float64 {
	return p.base + (1-p.base)*expectedShare*min(p.done/max(p.total, 1), 1)
}

func (p *Progress) add(work float64) {
	if p.Report == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.done += work
	p.Report(p.stage, p.share())
}
