package api

import (
	"context"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
)

// Load compiles the public packages of the module in the folder, with the toolchain that also reads the result.
func Load(ctx context.Context, folder string) ([]*types.Package, error) {
	list := exec.CommandContext(ctx, "go", "list", "-export", "-f", "{{.ImportPath}}\t{{.Name}}\t{{.Dir}}\t{{.Export}}", "./...")
	var faults strings.Builder
	list.Dir, list.Stderr = folder, &faults
	lines, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w\n%s", err, &faults)
	}
	compiled := map[string]string{}
	compiler := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	var packages []*types.Package
	for line := range strings.Lines(string(lines)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		path, name := fields[0], fields[1]
		// go test keeps a result until a file changes that the test itself has looked at.
		if _, err := os.ReadDir(fields[2]); err != nil {
			return nil, err
		}
		if compiled[path] = fields[3]; name == "main" || isInternal(path) {
			continue
		}
		p, err := compiler.Import(path)
		if err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// standardLibrary asks the go command, as importer.Default finds no GOROOT in a build with -trimpath.
func standardLibrary(ctx context.Context) types.Importer {
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.CommandContext(ctx, "go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, fmt.Errorf("go list %s: %w", path, err)
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
}
