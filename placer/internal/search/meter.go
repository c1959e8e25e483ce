package search

import "sync"

// meter adds up the work of all goroutines for Options.Progress.
type meter struct {
	report      func(stage string, done float64)
	mutex       sync.Mutex
	stage       string
	done, total float64
}

// begin names the stage that the coming work belongs to.
func (m *meter) begin(stage string) {
	m.stage = stage
	m.add(0)
}

// expect says how much work is left. The share that is done stays.
func (m *meter) expect(work float64) {
	share := min(m.done/max(m.total, 1), 0.9)
	m.total = work / (1 - share)
	m.done = m.total - work
}

func (m *meter) add(work float64) {
	if m.report == nil {
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.done += work
	m.report(m.stage, min(m.done/max(m.total, 1), 1))
}
