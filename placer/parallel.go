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
