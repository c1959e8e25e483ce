// Package parallel starts the program's goroutines. It waits for each, and carries a panic in one to the goroutine
// that waits.
package parallel

import (
	"context"
	"sync/atomic"
)

// Each runs jobs 0 to count-1 on at most so many threads, and tells each job which of them it is on.
func Each(threads, count int, job func(thread, index int)) {
	run(newPool(threads), count, func(thread, index int) bool {
		job(thread, index)
		return true
	})
}

// While starts jobs 0 to count-1 in order, on the threads that the context allows, and starts no more once one returns
// false. It returns when all that were started have ended.
func While(ctx context.Context, count int, job func(int) bool) {
	run(poolOf(ctx), count, func(_, index int) bool { return job(index) })
}

func run(threads pool, count int, job func(thread, index int) bool) {
	var next atomic.Int64
	work := func(thread int) {
		// Whatever ends one thread, a panic too, the others start nothing more.
		defer next.Store(int64(count))
		for {
			if i := int(next.Add(1)) - 1; i >= count || !job(thread, i) {
				return
			}
		}
	}
	var others Group
	allStarted := make(chan struct{})
	for thread := 1; thread < min(cap(threads), count); thread++ {
		others.Go(func() {
			select {
			case <-threads:
				defer threads.give()
				work(thread)
			case <-allStarted:
			}
		})
	}
	defer func() {
		close(allStarted)
		// A goroutine that only waits lends its thread to the jobs within the others' jobs.
		threads.give()
		defer threads.take()
		others.Wait()
	}()
	work(0)
}
