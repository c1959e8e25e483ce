package api

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/exp/apidiff"
)

// Breaks lists the changes from one description to the next that apidiff calls incompatible.
func Breaks(ctx context.Context, before, after Description) ([]string, error) {
	standard := standardLibrary(ctx)
	old, now := newChecker(before, standard), newChecker(after, standard)
	var breaks []string
	for _, path := range slices.Sorted(maps.Keys(before)) {
		if after[path] == "" {
			breaks = append(breaks, path+": removed")
			continue
		}
		oldPackage, err := old.Import(path)
		if err != nil {
			return nil, err
		}
		newPackage, err := now.Import(path)
		if err != nil {
			return nil, err
		}
		for _, change := range apidiff.Changes(oldPackage, newPackage).Changes {
			if !change.Compatible {
				breaks = append(breaks, path+": "+change.Message)
			}
		}
	}
	return breaks, nil
}

// checker turns a description into packages.
type checker struct {
	description Description
	standard    types.Importer
	checked     map[string]*types.Package
}

func newChecker(description Description, standard types.Importer) *checker {
	return &checker{description, standard, map[string]*types.Package{}}
}

func (c *checker) Import(path string) (*types.Package, error) {
	text, described := c.description[path]
	if !described {
		return c.standard.Import(path)
	}
	if c.checked[path] != nil {
		return c.checked[path], nil
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, text, 0)
	if err != nil {
		return nil, err
	}
	c.checked[path], err = (&types.Config{Importer: c, IgnoreFuncBodies: true}).Check(path, files, []*ast.File{file}, nil)
	return c.checked[path], err
}
