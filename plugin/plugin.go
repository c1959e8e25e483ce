// Package plugin carries the files that tie dualplace into OpenROAD, OpenROAD-flow-scripts, SiliconCompiler and
// LibreLane, so that the binary is the only download.
package plugin

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"dualplace/plugin/internal/exported"
)

// The patterns name kinds of files, not folders, to leave out what Python drops beside its sources.
//
//go:embed openroad/*.tcl
//go:embed librelane/pyproject.toml
//go:embed librelane/librelane_plugin_dualplace/*.py librelane/librelane_plugin_dualplace/py.typed
var files embed.FS

// Export writes the plugins into dir/openroad and dir/librelane, creating the folders as needed. It replaces the
// files of an earlier export and leaves all others. Files that are up to date are not touched, so make does not
// rerun the steps that depend on them.
func Export(dir string) error {
	if dir == "" {
		return errors.New("cannot export the plugins: the folder's name is empty")
	}
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		path := filepath.Join(dir, filepath.FromSlash(name))
		if entry.IsDir() {
			return os.MkdirAll(path, 0o755)
		}
		content, err := files.ReadFile(name)
		if err != nil {
			return err
		}
		return exported.Update(path, content)
	})
	if err != nil {
		return fmt.Errorf("cannot export the plugins to %s: %w", dir, err)
	}
	return nil
}
