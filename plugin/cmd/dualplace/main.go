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
	"syscall"

	"dualplace/flow"
)

// version is set by the linker in a release.
var version string

// The exit statuses.
const (
	statusDone        = 0
	statusIllegal     = 1
	statusBadInput    = 2
	statusInterrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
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
