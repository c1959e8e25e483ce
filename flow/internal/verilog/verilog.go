package verilog

import (
	"context"
	"fmt"

	"dualplace/flow/internal/hierarchy"
	"dualplace/internal/lex"
	"dualplace/internal/source"
	"dualplace/lefdef"
)

// These limits keep a short text from taking unbounded time or memory.
const (
	// maxWidth bounds a bus, an expression, and the IO pins.
	maxWidth = 1 << 20
	// maxDepth bounds nested concatenations, and the hierarchy.
	maxDepth = 256
	// maxExpansion bounds the text of a macro or a range, in bytes.
	maxExpansion = 1 << 10
	// Buses, constants, arrays and replications may expand to baseBits bits in all, plus bitsPerByte for each byte of text.
	baseBits    = 1 << 23
	bitsPerByte = 8
	// These bound the flat netlist. Its objects are instances and nets, at every level.
	maxObjects     = 40_000_000
	maxConnections = 200_000_000
	maxNameBytes   = 4 << 30
)

// Modules are the contents of a set of files.
type Modules struct {
	// Undefined names, after Link, the modules whose instances were left out.
	Undefined []string
	// KeepHierarchy asks Link to set Hierarchy. That stays nil if the top has no modules in it.
	KeepHierarchy bool
	Hierarchy     *hierarchy.Tree

	files []*file
	// list is in the order of the files.
	list   []*module
	byName map[string]*module
	// defined has the texts of the macros of `define, which stay defined from one file to the next.
	defined map[string]string
	// bitsLeft is the number of bits to which buses and constants may still expand.
	bitsLeft int
}

type file struct {
	path, text string
	warnings   lex.Warnings
}

func (f *file) diagnostic(remark lex.Remark) lefdef.Diagnostic {
	lines := source.NewLines(f.text)
	return lefdef.Diagnostic{File: f.path, Line: lines.Line(remark.Offset), Column: lines.Column(remark.Offset), Message: remark.Message}
}

// Parse reads the files in order. A fault inside a module is left for Link to report, since that module may be the
// model of a macro, or unused.
func Parse(ctx context.Context, paths ...string) (*Modules, error) {
	all := newModules()
	for _, path := range paths {
		loaded, err := source.Load(ctx, path)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if err := all.parse(ctx, &file{path: path, text: loaded.Text}); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func newModules() *Modules {
	return &Modules{byName: map[string]*module{}, defined: map[string]string{}, bitsLeft: baseBits}
}

// add keeps the later of two definitions, as OpenROAD does, unless that one is empty.
func (all *Modules) add(m *module) {
	earlier, repeated := all.byName[m.name]
	switch {
	case !repeated:
		all.list = append(all.list, m)
		all.byName[m.name] = m
	case !m.isEmpty():
		if !earlier.isEmpty() {
			m.file.warnings.Addf(m.offset, "the module %s is defined in %s too; this definition holds", lex.Quote(m.name), earlier.file.path)
		}
		*earlier = *m
	}
}

// spend takes bits from bitsLeft, and reports whether the limit still holds.
func (all *Modules) spend(bits int) bool {
	all.bitsLeft -= bits
	return all.bitsLeft >= 0
}

var tooManyBits = fmt.Sprintf("found buses, arrays and constants of more than %d bits in all, and %d for each byte of text, "+
	"expected them within that limit", baseBits, bitsPerByte)

func (all *Modules) warnings() []lefdef.Diagnostic {
	var list []lefdef.Diagnostic
	for _, f := range all.files {
		for _, remark := range f.warnings.List() {
			list = append(list, f.diagnostic(remark))
		}
	}
	return list
}
