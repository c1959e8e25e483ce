package output

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"dualplace/internal/draft"
	"dualplace/internal/pipe"
)

// Set is the files staged so far: written to drafts, but not yet committed. Its zero value is empty.
type Set struct{ files []file }

type file struct {
	// path is as the user gave it.
	path   string
	target destination
	draft  *draft.File
	// stream marks a descriptor, a device or a pipe, which must be written to and never replaced.
	stream bool
}

// Probe tests whether a path can be written, before the work for it is done. It leaves nothing behind.
func Probe(path string) error {
	var set Set
	defer set.Discard()
	_, err := set.Stage(path, func(io.Writer) error { return nil })
	return err
}

// Stage writes the future content of path to a draft, and returns the path by which the draft can be read. A path that
// ends in .gz is compressed.
func (s *Set) Stage(path string, write func(io.Writer) error) (string, error) {
	f, err := create(path)
	if err != nil {
		return "", writeError(path, err)
	}
	s.files = append(s.files, f)
	if err := writeAndSync(f.draft.File, strings.EqualFold(filepath.Ext(path), ".gz"), write); err != nil {
		return "", writeError(path, err)
	}
	return f.draft.Name(), nil
}

// create opens the draft for a path: in the folder of the file, or in the temporary folder for a stream.
func create(path string) (file, error) {
	f := file{path: path, target: resolve(path)}
	folder, _ := filepath.Split(f.target.path)
	old, err := os.Stat(path)
	switch {
	case os.IsPathSeparator(path[len(path)-1]), err == nil && old.IsDir():
		return f, errors.New("it is a folder; name a file in it")
	case f.target.descriptor != noDescriptor:
		if !writable(f.target.descriptor) {
			return f, errors.New("it is not open for writing")
		}
		f.stream = true
		folder = os.TempDir()
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(folder); err != nil {
			return f, fmt.Errorf("the folder %s does not exist", strings.TrimSuffix(folder, "/"))
		}
	case err != nil:
		return f, err
	case !old.Mode().IsRegular():
		f.stream = true
		folder = os.TempDir()
	case old.Mode().Perm()&0o222 == 0:
		return f, errors.New("it is read-only")
	}
	f.draft, err = draft.Create(folder)
	if err == nil && old != nil && !f.stream {
		// Some file systems have no permissions to keep.
		_ = f.draft.Chmod(old.Mode().Perm())
	}
	return f, err
}

func writeAndSync(out *os.File, compress bool, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(out, 1<<16)
	var err error
	if compress {
		compressor := gzip.NewWriter(buffer)
		err = errors.Join(write(compressor), compressor.Close())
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

// Commit first writes the streams, which are the most likely to fail. It then gives the files their names, the first
// staged file last: once that file has its new content, all the others have theirs.
func (s *Set) Commit(ctx context.Context) error {
	for _, f := range s.files {
		if f.stream && ctx.Err() == nil {
			if err := f.copyToStream(ctx); err != nil {
				return writeError(f.path, err)
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, f := range slices.Backward(s.files) {
		if !f.stream {
			if err := f.draft.Publish(f.target.path); err != nil {
				return writeError(f.path, err)
			}
		}
	}
	return nil
}

func (f file) copyToStream(ctx context.Context) error {
	if f.target.descriptor == noDescriptor {
		return pipe.Use(ctx, f.path, os.O_WRONLY, func(out *os.File) error { return f.draft.CopyTo(out) })
	}
	out, err := duplicate(f.target.descriptor, f.path)
	if err != nil {
		return err
	}
	return errors.Join(f.draft.CopyTo(out), out.Close())
}

// Discard removes the drafts that were not committed.
func (s *Set) Discard() {
	for _, f := range s.files {
		f.draft.Discard()
	}
	s.files = nil
}

// writeError names the user's path, and not the path of the draft.
func writeError(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
