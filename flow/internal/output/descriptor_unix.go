//go:build unix

package output

import (
	"os"

	"golang.org/x/sys/unix"
)

// writable reports whether a file descriptor is open for writing.
func writable(descriptor int) bool {
	flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
	return err == nil && flags&unix.O_ACCMODE != unix.O_RDONLY
}

// duplicate returns a copy of a file descriptor. The copy shares the descriptor's offset, so that what is printed later
// follows what is written to the copy.
func duplicate(descriptor int, name string) (*os.File, error) {
	copied, err := unix.Dup(descriptor)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), name), nil
}
