package parallel

import (
	"context"
	"runtime"
)

// pool holds the threads that are free. The goroutine that makes it has one already.
type pool chan struct{}

func newPool(threads int) pool {
	p := make(pool, max(threads, 1))
	for range threads - 1 {
		p.give()
	}
	return p
}

func (p pool) give() { p <- struct{}{} }
func (p pool) take() { <-p }

type (
	poolKey    struct{}
	processKey struct{}
)

func poolOf(ctx context.Context) pool {
	if p, limited := ctx.Value(poolKey{}).(pool); limited {
		return p
	}
	return newPool(runtime.GOMAXPROCS(0))
}

// Limit makes all calls of While under the context, one within another too, share so many threads. 0 means GOMAXPROCS.
func Limit(ctx context.Context, threads int) context.Context {
	if all := runtime.GOMAXPROCS(0); threads <= 0 || threads >= all {
		threads = all
	} else if ctx.Value(processKey{}) != nil {
		runtime.GOMAXPROCS(threads)
	}
	return context.WithValue(ctx, poolKey{}, newPool(threads))
}

// OwnProcess says that the process does nothing else, so that Limit may lower GOMAXPROCS, which also bounds the
// garbage collector. It is for a main function.
func OwnProcess(ctx context.Context) context.Context {
	return context.WithValue(ctx, processKey{}, true)
}
