//go:build unix

package pipe

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestNoWaitForTheOtherEndOutlastsTheContext(t *testing.T) {
	for _, flag := range []int{os.O_RDONLY, os.O_WRONLY, os.O_RDWR} {
		path := filepath.Join(t.TempDir(), "pipe")
		if err := syscall.Mkfifo(path, 0o600); err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		err := Use(ctx, path, flag, func(file *os.File) error {
			_, err := io.ReadAll(file)
			return err
		})
		if cancel(); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("flag %d: got %v", flag, err)
		}
	}
}
