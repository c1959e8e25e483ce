// Package parallel spreads numbered jobs over the processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each runs jobs 0 to count-1 on at most so many threads, and tells each job which of them it is on.
func Each(threads, count int, job func(thread, index int)) {
	run(threads, count, func(thread, index int) bool {
		job(thread, index)
		return true
	})
}

// While starts jobs 0 to count-1 in order, on up to GOMAXPROCS goroutines, and starts no more once one returns false.
// It returns when all that were started have ended.
func While(count int, job func(int) bool) {
	run(runtime.GOMAXPROCS(0), count, func(_, index int) bool { return job(index) })
}

func run(threads, count int, job func(thread, index int) bool) {
	var next atomic.Int64
	work := func(thread int) {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			if !job(thread, i) {
				next.Store(int64(count))
			}
		}
	}
	var others sync.WaitGroup
	for thread := 1; thread < min(threads, count); thread++ {
		others.Go(func() { work(thread) })
	}
	work(0)
	others.Wait()
}
