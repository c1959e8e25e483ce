//go:build !linux

package draft

import (
	"errors"
	"os"
)

func createHidden(string) *os.File { return nil }

func (*File) link(string) error { return errors.ErrUnsupported }
