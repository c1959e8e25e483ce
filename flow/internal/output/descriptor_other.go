//go:build !unix

package output

import (
	"errors"
	"os"
)

func writable(int) bool { return false }

func duplicate(int, string) (*os.File, error) { return nil, errors.ErrUnsupported }
