package parallel

import (
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func faulty(list []int) int { return list[3] }

func TestAPanicOnAnyThreadReachesTheCallerAfterTheOthersEnd(t *testing.T) {
	const threads = 3
	for victim := range threads {
		var started sync.WaitGroup
		var ended atomic.Int32
		started.Add(threads)
		caught := Catch(func() {
			Each(threads, threads, func(thread, _ int) {
				started.Done()
				started.Wait()
				if thread == victim {
					Each(2, 2, func(int, int) { faulty(nil) })
				}
				ended.Add(1)
			})
		})
		if caught == nil || !strings.Contains(caught.Error(), "index out of range") || !strings.Contains(caught.Place, "parallel.faulty") ||
			ended.Load() != threads-1 {
			t.Errorf("thread %d: caught %v after %d jobs", victim, caught, ended.Load())
		}
	}
}

func TestJobsWithinJobsUseAllThreadsAndNoMore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for threads := 1; threads <= 3; threads++ {
		synctest.Test(t, func(t *testing.T) {
			var mutex sync.Mutex
			busy, most, done := 0, 0, 0
			count := func(change int) {
				mutex.Lock()
				defer mutex.Unlock()
				busy += change
				most, done = max(most, busy), done+max(change, 0)
			}
			ctx := Limit(t.Context(), threads)
			While(ctx, 2, func(outer int) bool {
				While(ctx, 1+20*outer, func(int) bool {
					count(1)
					time.Sleep(time.Second)
					count(-1)
					return true
				})
				return true
			})
			if most != threads || done != 22 || runtime.GOMAXPROCS(0) != 4 {
				t.Errorf("%d threads: %d jobs, %d at once, GOMAXPROCS %d", threads, done, most, runtime.GOMAXPROCS(0))
			}
		})
	}
	if Limit(OwnProcess(t.Context()), 3); runtime.GOMAXPROCS(0) != 3 {
		t.Error("a process of our own keeps all its processors")
	}
}
