// Package exported writes the files of a plugin folder.
package exported

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"dualplace/internal/draft"
)

// Update gives a file the content, and does not touch one that has it. It goes through a draft, since a running flow
// may be reading the old one.
func Update(path string, content []byte) error {
	if old, err := os.ReadFile(path); err == nil && string(old) == string(content) {
		return nil
	}
	file, err := draft.Create(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer file.Discard()
	_, err = file.Write(content)
	if err = errors.Join(err, file.Chmod(0o644), file.Sync()); err != nil {
		return err
	}
	return file.Publish(path)
}

// RecordExporter tells the plugins in dir which binary they came from: exporter.txt has its version on the first line,
// and then its path.
func RecordExporter(dir, version, binary string) error {
	for _, folder := range []string{"openroad", "librelane/librelane_plugin_dualplace"} {
		if err := Update(filepath.Join(dir, folder, "exporter.txt"), []byte(version+"\n"+binary+"\n")); err != nil {
			return fmt.Errorf("cannot export the plugins to %s: %w", dir, err)
		}
	}
	return nil
}
