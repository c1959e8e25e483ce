package placer

import (
	"sync"
	"sync/atomic"
)

// inParallel calls job for 0 to count-1 on at most threads goroutines, and tells it which of them it is on.
func inParallel(threads, count int, job func(thread, index int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for thread := range min(threads, count) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				job(thread, i)
			}
		})
	}
	group.Wait()
}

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

func (m *meter) add(work float64) {
	if m.report == nil {
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.done += work
	m.report(m.stage, min(m.done/max(m.total, 1), 1))
}
