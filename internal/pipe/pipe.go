// Package pipe keeps a named pipe from holding up a run that has been interrupted.
package pipe

import (
	"context"
	"errors"
	"io/fs"
	"os"
)

// Use opens a file of any kind, passes it to use, and closes it. No wait for the other end of a pipe outlasts the context.
func Use(ctx context.Context, path string, flag int, use func(*os.File) error) error {
	file, err := open(ctx, path, flag)
	if err != nil {
		return err
	}
	// Closing wakes a read or a write.
	stop := context.AfterFunc(ctx, func() { _ = file.Close() })
	defer stop()
	if err = ctx.Err(); err == nil {
		err = use(file)
	}
	if err = errors.Join(err, file.Close()); ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func open(ctx context.Context, path string, flag int) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		opened := make(chan struct{})
		defer close(opened)
		// Only the other end wakes an open, so we stand in for it.
		defer context.AfterFunc(ctx, func() {
			if bothEnds, err := os.OpenFile(path, os.O_RDWR, 0); err == nil {
				<-opened
				_ = bothEnds.Close()
			}
		})()
	}
	return os.OpenFile(path, flag, 0)
}
