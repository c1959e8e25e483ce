package flow_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"dualplace/flow"
	"dualplace/internal/parallel"
)

type writerFunc func(line string)

func (w writerFunc) Write(line []byte) (int, error) {
	w(string(line))
	return len(line), nil
}

var commands = map[string]func(context.Context, flow.Job) error{
	"place": func(ctx context.Context, job flow.Job) error { _, err := flow.Place(ctx, job); return err },
	"size":  func(ctx context.Context, job flow.Job) error { _, err := flow.Size(ctx, job); return err },
	"check": func(ctx context.Context, job flow.Job) error { _, err := flow.Check(ctx, job); return err },
	"eval":  func(ctx context.Context, job flow.Job) error { _, err := flow.Eval(ctx, job); return err },
}

// A bubble of synctest fails if a goroutine is left in it.
func TestNoCommandLeavesAGoroutineOrTouchesGOMAXPROCS(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	small := keys{"def": "../testdata/small/placed.def", "threads": 2, "unfix": "*"}
	for name, command := range commands {
		for ending, more := range map[string]keys{
			"done": {}, "interrupted": {}, "panic": {}, "no room": {"halo": 500}, "no LEF": {"lef": "absent.lef"},
			"no DEF": {"def": "absent.def"}, "no Liberty": {"lib": "absent*.lib"}, "bad setting": {"effort": "x"},
		} {
			t.Run(name+"/"+ending, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					ctx, cancel := context.WithCancel(t.Context())
					defer cancel()
					r := plan{settings: small}.setUp(t)
					job, lines := r.job(more), 0
					job.Stderr = writerFunc(func(string) {
						if runtime.GOMAXPROCS(0) != 3 {
							t.Error("GOMAXPROCS has changed")
						}
						if lines++; ending == "interrupted" && (lines > 1 || name == "check" || name == "eval") {
							cancel()
						} else if ending == "panic" && (lines > 1 || name == "check" || name == "eval") {
							panic("a fault")
						}
					})
					var err error
					fault := parallel.Catch(func() { err = command(ctx, job) })
					if (fault != nil) != (ending == "panic") || errors.Is(err, context.Canceled) != (ending == "interrupted") ||
						ending == "done" && err != nil || strings.HasSuffix(ending, "EF") && err == nil {
						t.Errorf("got %v, and the panic %v", err, fault)
					}
					if (err != nil || fault != nil) && !slices.Equal(r.files(), []string{"in.def"}) {
						t.Errorf("the folder has %v", r.files())
					}
				})
			})
		}
	}
}
