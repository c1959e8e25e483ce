// Command dualplace places the macros of a chip: LEF and a floorplan DEF in, a legal placed DEF out.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"dualplace/flow"
	"dualplace/internal/draft"
	"dualplace/internal/parallel"
)

// version is set by the linker in a release.
var version string

// The exit statuses.
const (
	statusDone        = 0
	statusIllegal     = 1
	statusBadInput    = 2
	statusInternal    = 70
	statusInterrupted = 130
	statusBrokenPipe  = 141
)

// heapGrowth is the garbage allowed, in per cent of the live heap. Ours is mostly flat arrays, which are quick to collect.
const heapGrowth = 25

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(heapGrowth)
	}
	os.Exit(execute(parallel.OwnProcess(catchSignals()), os.Args[1:], os.Stdout, os.Stderr))
}

// outOfProcessorTime is SIGXCPU, which batch systems send. Not every system has a name for it.
const outOfProcessorTime = syscall.Signal(24)

// catchSignals returns a context that ends with the first signal that would end the process. The second ends it at once.
func catchSignals() context.Context {
	// A reader of the messages that goes away, as head does, is no reason to give up the files.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT, syscall.SIGABRT, outOfProcessorTime)
	if underNohup := signal.Ignored(syscall.SIGHUP); !underNohup {
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-signals
		cancel()
		<-signals
		draft.Exit(statusInterrupted)
	}()
	return ctx
}

// execute returns the exit status. A panic has unwound the run by the time it is caught, and so removed the drafts.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	fault := parallel.Catch(func() { status = runCommand(ctx, args, stdout, stderr) })
	if fault == nil {
		return status
	}
	cause, _, _ := strings.Cut(fmt.Sprint(fault.Value), "\n")
	fmt.Fprintf(stderr, "error: internal error: %s\nin %s, of version %s\n"+
		"This is a fault of dualplace, not of your input. Please report it, with these lines and the command.\n",
		cause, fault.Place, versionText())
	return statusInternal
}

func runCommand(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return statusDone
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "error: interrupted; no file was changed")
		return statusInterrupted
	case errors.Is(err, syscall.EPIPE) && !errors.Is(err, flow.ErrIllegal):
		fmt.Fprintln(stderr, "error:", err)
		return statusBrokenPipe
	}
	fmt.Fprintln(stderr, "error:", err)
	if errors.Is(err, flow.ErrIllegal) {
		return statusIllegal
	}
	return statusBadInput
}

func versionText() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
