// Package draft holds the content of a file until it is complete, and leaves nothing behind if it never is.
package draft

import (
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync"
	"syscall"
)

// File is open for reading and writing. Where the system allows it, no folder lists it, so that it ends with the
// process, however that ends. Its Name opens it again.
type File struct {
	*os.File
	hidden bool
}

// listed are the drafts that a folder lists.
var listed = struct {
	sync.Mutex
	names map[string]bool
}{names: map[string]bool{}}

// Create makes a draft for a file of the folder.
func Create(folder string) (*File, error) {
	if file := createHidden(folder); file != nil {
		return &File{file, true}, nil
	}
	return createListed(folder)
}

func temporaryName(folder string) string {
	return filepath.Join(folder, ".dualplace-"+rand.Text()[:10]+".tmp")
}

func createListed(folder string) (*File, error) {
	listed.Lock()
	defer listed.Unlock()
	file, err := os.OpenFile(temporaryName(folder), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	listed.names[file.Name()] = true
	return &File{File: file}, nil
}

// Publish puts the draft in the place of the file at path, in one step.
func (f *File) Publish(path string) error {
	listed.Lock()
	defer listed.Unlock()
	name := f.Name()
	if f.hidden {
		// A link cannot replace a file, and a rename needs a name to start from.
		name = temporaryName(filepath.Dir(path))
		defer os.Remove(name) //nolint:errcheck // It is gone unless the rename failed.
		if f.link(name) != nil {
			if err := f.copyToFile(name); err != nil {
				return err
			}
		}
	}
	err := os.Rename(name, path)
	if errors.Is(err, syscall.EBUSY) {
		// A file that is mounted into a container can be written, but not replaced.
		return f.copyToFile(path)
	}
	return err
}

func (f *File) copyToFile(path string) error {
	info, err := f.Stat()
	if err != nil {
		return err
	}
	out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, info.Mode().Perm())
	if err != nil {
		return err
	}
	return errors.Join(f.CopyTo(out), out.Close())
}

// CopyTo writes the whole draft.
func (f *File) CopyTo(w io.Writer) error {
	if _, err := f.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err := io.Copy(w, f.File)
	return err
}

// Discard ends a draft, published or not.
func (f *File) Discard() {
	_ = f.Close()
	listed.Lock()
	defer listed.Unlock()
	if listed.names[f.Name()] {
		_ = os.Remove(f.Name())
		delete(listed.names, f.Name())
	}
}

// Exit removes all drafts and ends the process, whatever other goroutines are doing.
func Exit(status int) {
	listed.Lock()
	for name := range listed.names {
		_ = os.Remove(name)
	}
	os.Exit(status)
}
