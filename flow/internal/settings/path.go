package settings

import (
	"cmp"
	"os"
	"os/user"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// pathFrom reads a path of the settings file in folder, or with no folder one that a shell has seen already.
func pathFrom(folder string) parser[string] {
	return func(value any) (string, error) {
		path, err := text(value)
		if err != nil || path == "" || path == "-" {
			return path, err
		}
		if folder != "" && !exists(below(folder, path)) {
			path = expandVariables(path)
		}
		path, err = expandHome(path)
		return below(folder, path), err
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

var (
	variable = regexp.MustCompile(`\$\w+|\$\{\w+\}`)
	// piped matches what a shell calls text that it pipes in, which has no folder.
	piped = regexp.MustCompile(`^/dev/stdin$|^/(dev|proc/self)/fd/\d+$`)
)

// expandVariables leaves one that is not set as it is, so that the error shows it.
func expandVariables(path string) string {
	return variable.ReplaceAllStringFunc(path, func(name string) string { return cmp.Or(os.ExpandEnv(name), name) })
}

// expandHome takes ~ and ~name.
func expandHome(path string) (string, error) {
	first, _, _ := strings.Cut(path, "/")
	name, isHome := strings.CutPrefix(first, "~")
	if !isHome {
		return path, nil
	}
	if name == "" {
		home, err := os.UserHomeDir()
		return home + path[len(first):], err
	}
	if account, err := user.Lookup(name); err == nil {
		path = account.HomeDir + path[len(first):]
	}
	return path, nil
}

// folderOf is where the paths of a settings file start.
func folderOf(path string) string {
	if folder, _ := filepath.Split(path); folder != "" && !piped.MatchString(path) {
		return folder
	}
	return "./"
}

// below cleans a path only where that keeps its meaning: ".." after a link is beside the link's target.
func below(folder, path string) string {
	if folder == "" || filepath.IsAbs(path) {
		return path
	}
	path = strings.TrimPrefix(folder, "./") + path
	if strings.HasSuffix(path, "/") || slices.Contains(strings.Split(path, "/"), "..") {
		return path
	}
	return filepath.Clean(path)
}
