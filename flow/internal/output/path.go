package output

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// Same reports whether writing to one path would replace, or add to, the file at the other.
func Same(a, b string) bool {
	if info, err := os.Stat(a); err == nil && !info.Mode().IsRegular() {
		return false
	}
	first, second := resolve(a), resolve(b)
	switch {
	case first.descriptor == noDescriptor && second.descriptor == noDescriptor:
		return first.path == second.path
	case first.descriptor != noDescriptor && second.descriptor != noDescriptor:
		// Two outputs to a descriptor are written one after the other, and nothing is lost.
		return false
	}
	info, err := os.Stat(a)
	return err == nil && leadsTo(b, info)
}

// IsStandardOutput reports whether what is written to the path goes to the standard output of the process.
func IsStandardOutput(path string) bool { return path != "" && resolve(path).descriptor == 1 }

// destination is a path with its links resolved, or else a descriptor that the process was started with. The file behind
// a descriptor may be a log, which would lose its text if it were replaced or opened again.
type destination struct {
	path       string
	descriptor int
}

const (
	noDescriptor = -1
	// maxLinks ends a loop of symbolic links.
	maxLinks = 40
)

var descriptorPath = regexp.MustCompile(`^(?:/dev|/proc/` + strconv.Itoa(os.Getpid()) + `(?:/task/\d+)?)/fd/(\d{1,9})$`)

// resolve follows links as the system does, also to a file that does not exist yet. It cleans no path that still has
// links, since ".." after a link leads to the parent of the link's target.
func resolve(path string) destination {
	if here, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		path = here + string(filepath.Separator) + path
	}
	for range maxLinks {
		folder, name := filepath.Split(path)
		if actual, err := filepath.EvalSymlinks(folder + "."); err == nil {
			path = filepath.Join(actual, name)
		}
		if parts := descriptorPath.FindStringSubmatch(path); parts != nil {
			descriptor, _ := strconv.Atoi(parts[1])
			return destination{path, descriptor}
		}
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(link) {
			link = filepath.Dir(path) + "/" + link
		}
		path = link
	}
	// The path may name the file that standard output or standard error is redirected to.
	for descriptor, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && info.Mode().IsRegular() && leadsTo(path, info) {
			return destination{path, 1 + descriptor}
		}
	}
	return destination{path, noDescriptor}
}

func leadsTo(path string, file os.FileInfo) bool {
	info, err := os.Stat(path)
	return err == nil && os.SameFile(info, file)
}
