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

// pathFrom makes a parser of paths. In a settings file, paths are relative to its folder, and variables are expanded.
// The folder is empty for flags and environment variables, which the shell has already expanded.
func pathFrom(folder string) parser[string] {
	return func(value any) (string, error) {
		path, err := text(value)
		if err != nil || path == "" || path == "-" {
			return path, err
		}
		if folder != "" && !exists(joinPath(folder, path)) {
			path = expandVariables(path)
		}
		path, err = expandHome(path)
		return joinPath(folder, path), err
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

var (
	variable = regexp.MustCompile(`\$\w+|\$\{\w+\}`)
	// piped matches the names of standard input and of open descriptors. A file read from there has no folder.
	piped = regexp.MustCompile(`^/dev/stdin$|^/(dev|proc/self)/fd/\d+$`)
)

// expandVariables replaces $NAME and ${NAME} by environment variables. It leaves a variable that is not set as it is,
// so that the error shows it.
func expandVariables(path string) string {
	return variable.ReplaceAllStringFunc(path, func(name string) string { return cmp.Or(os.ExpandEnv(name), name) })
}

// expandHome expands a leading ~ or ~name.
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

// folderOf is the folder to which the paths in a settings file are relative.
func folderOf(path string) string {
	if folder, _ := filepath.Split(path); folder != "" && !piped.MatchString(path) {
		return folder
	}
	return "./"
}

// joinPath puts a relative path under a folder. It does not clean a path that has "..": after a symbolic link, that
// leads to the parent of the link's target.
func joinPath(folder, path string) string {
	if folder == "" || filepath.IsAbs(path) {
		return path
	}
	path = strings.TrimPrefix(folder, "./") + path
	if strings.HasSuffix(path, "/") || slices.Contains(strings.Split(path, "/"), "..") {
		return path
	}
	return filepath.Clean(path)
}
