package bookshelf

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"dualplace/internal/lex"
	"dualplace/lefdef"
)

// Parts are the files of a benchmark.
type Parts struct {
	// Main is the file that the user named.
	Main string
	// Nodes is a .nodes or a .blocks. Rows and Weights may be empty.
	Nodes, Nets, PL, Rows, Weights string

	warnings []lefdef.Diagnostic
}

// Find reads the names of the parts from an .aux. Given a .blocks or a .nodes, it takes the files of the same name beside it.
func Find(ctx context.Context, path string) (p Parts, err error) {
	p.Main = path
	switch stem, ending := splitName(path); {
	case ending == ".aux":
		p.warnings, err = readFile(ctx, orGzipped(path), ":", p.readAux)
	case p.part(ending) == &p.Nodes:
		p.Nodes, p.Nets, p.PL = orGzipped(path), orGzipped(stem+".nets"), orGzipped(stem+".pl")
		for _, optional := range []string{".scl", ".wts"} {
			if name := orGzipped(stem + optional); exists(name) {
				*p.part(optional) = name
			}
		}
	default:
		err = fmt.Errorf("--bookshelf: found %s, expected an .aux, or a .blocks with its .nets and .pl beside it", path)
	}
	return p, err
}

func (p *Parts) readAux(in *input) {
	in.Name(`a line such as "RowBasedPlacement : a.nodes a.nets a.pl a.scl"`)
	in.expect(":")
	folder, _ := filepath.Split(in.path)
	for in.Kind != lex.EOF {
		offset := in.Offset
		name := in.Name("the name of a file")
		_, ending := splitName(name)
		if !filepath.IsAbs(name) {
			name = folder + name
		}
		switch part := p.part(ending); {
		case part == nil:
			in.Warnings.Addf(offset, "skipped %s; only .nodes, .blocks, .nets, .wts, .pl and .scl are read", lex.Quote(filepath.Base(name)))
		case *part != "":
			in.Failf(offset, "found a second %s, expected one; remove the other", ending)
		case !exists(orGzipped(name)):
			in.Failf(offset, "found no file %s, plain or gzipped; put it beside the .aux", lex.Quote(filepath.Base(name)))
		default:
			*part = orGzipped(name)
		}
	}
	for _, ending := range []string{".nodes", ".nets", ".pl"} {
		if *p.part(ending) == "" {
			in.Failf(0, "found no %s among the files; add its name", ending)
		}
	}
}

// part is the field for the files of an ending, or nil.
func (p *Parts) part(ending string) *string {
	return map[string]*string{
		".nodes": &p.Nodes, ".blocks": &p.Nodes, ".hardblocks": &p.Nodes, ".nets": &p.Nets, ".pl": &p.PL, ".scl": &p.Rows, ".wts": &p.Weights,
	}[ending]
}

// Ending is that of a file's name before any .gz, in lower case.
func Ending(path string) string {
	_, ending := splitName(path)
	return ending
}

func splitName(path string) (stem, ending string) {
	path = strings.TrimSuffix(path, ".gz")
	ending = filepath.Ext(path)
	return strings.TrimSuffix(path, ending), strings.ToLower(ending)
}

// orGzipped adds .gz if only that file exists: the parts are often packed after the .aux was written.
func orGzipped(path string) string {
	if !exists(path) && exists(path+".gz") {
		return path + ".gz"
	}
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
