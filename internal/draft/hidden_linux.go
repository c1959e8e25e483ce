package draft

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// createHidden returns nil on file systems such as NFS, which have no files without a name, and without /proc.
func createHidden(folder string) *os.File {
	descriptor, err := unix.Open(folder, unix.O_TMPFILE|unix.O_RDWR|unix.O_CLOEXEC, 0o666)
	if err != nil {
		return nil
	}
	file := os.NewFile(uintptr(descriptor), "/proc/self/fd/"+strconv.Itoa(descriptor))
	if _, err := os.Stat(file.Name()); err != nil {
		_ = file.Close()
		return nil
	}
	return file
}

func (f *File) link(name string) error {
	return unix.Linkat(unix.AT_FDCWD, f.Name(), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}
