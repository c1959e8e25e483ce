// Package parallel spreads numbered jobs over the processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// While starts jobs 0 to count-1 in order, on up to GOMAXPROCS goroutines, and starts no more once one returns false.
// It returns when all that were started have ended.
func While(count int, job func(int) bool) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			if !job(i) {
				next.Store(int64(count))
			}
		}
	}
	var others sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
