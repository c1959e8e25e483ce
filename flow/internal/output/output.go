// Package output writes a set of files so that none changes until all are complete.
package output

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// Set is the files staged so far. Its zero value is empty.
type Set struct{ files []file }

type file struct {
	// path is as the user gave it, and target has its links resolved.
	path, target, temporary string
	// stream marks a device or a pipe, which must be written to and never replaced.
	stream bool
}

// Probe finds out now whether a path can be written later. It leaves nothing behind.
func Probe(path string) error {
	var set Set
	defer set.Discard()
	_, err := set.Stage(path, func(io.Writer) error { return nil })
	return err
}

// Same reports whether writing to one path would replace the file at the other.
func Same(a, b string) bool {
	if info, err := os.Stat(a); err == nil && !info.Mode().IsRegular() {
		return false
	}
	return resolve(a) == resolve(b)
}

// mostLinks ends a loop of symbolic links.
const mostLinks = 40

// resolve follows links, also to a file that does not exist yet.
func resolve(path string) string {
	for range mostLinks {
		folder, name := filepath.Split(path)
		if actual, err := filepath.EvalSymlinks(folder + "."); err == nil {
			path = filepath.Join(actual, name)
		}
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(link) {
			link = filepath.Join(filepath.Dir(path), link)
		}
		path = link
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// Stage writes the future content of path to a temporary file, and returns that file's name.
// A path that ends in .gz is compressed.
func (s *Set) Stage(path string, write func(io.Writer) error) (string, error) {
	f, out, err := create(path)
	if err != nil {
		return "", failure(path, err)
	}
	s.files = append(s.files, f)
	err = errors.Join(fill(out, strings.EqualFold(filepath.Ext(path), ".gz"), write), out.Close())
	if err != nil {
		return "", failure(path, err)
	}
	return f.temporary, nil
}

func create(path string) (file, *os.File, error) {
	f := file{path: path, target: resolve(path)}
	folder := filepath.Dir(f.target)
	old, err := os.Stat(path)
	switch {
	case os.IsPathSeparator(path[len(path)-1]), err == nil && old.IsDir():
		return f, nil, errors.New("it is a folder; name a file in it")
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return f, nil, err
	case !old.Mode().IsRegular():
		f.stream, folder = true, os.TempDir()
	case old.Mode().Perm()&0o222 == 0:
		return f, nil, errors.New("it is read-only")
	}
	f.temporary = filepath.Join(folder, ".dualplace-"+rand.Text()[:10]+".tmp")
	out, err := os.OpenFile(f.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return f, nil, fmt.Errorf("the folder %s does not exist", folder)
	}
	if err == nil && old != nil && !f.stream {
		// Some file systems have no permissions to keep.
		_ = out.Chmod(old.Mode().Perm())
	}
	return f, out, err
}

func fill(out *os.File, compress bool, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(out, 1<<16)
	var err error
	if compress {
		packer := gzip.NewWriter(buffer)
		err = errors.Join(write(packer), packer.Close())
	} else {
		err = write(buffer)
	}
	if err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return out.Sync()
}

// Commit gives the staged files their names, the first one last: where that one is new, so are the others.
func (s *Set) Commit(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, f := range slices.Backward(s.files) {
		if err := f.commit(); err != nil {
			return failure(f.path, err)
		}
	}
	return nil
}

func (f file) commit() error {
	if !f.stream {
		return os.Rename(f.temporary, f.target)
	}
	in, err := os.Open(f.temporary)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	out, err := os.OpenFile(f.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, in)
	return errors.Join(err, out.Close())
}

// Discard removes the temporary files that are left.
func (s *Set) Discard() {
	for _, f := range s.files {
		_ = os.Remove(f.temporary)
	}
	s.files = nil
}

// failure keeps the temporary name out of the message.
func failure(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
