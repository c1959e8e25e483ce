package verilog

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"dualplace/flow/internal/hierarchy"
	"dualplace/flow/internal/words"
	"dualplace/internal/lex"
	"dualplace/lefdef"
)

// linker resolves the names of masters, for the modules that the top reaches.
type linker struct {
	*Modules
	library *lefdef.Library
	// flat gathers the names of masters and pins, and at last the netlist.
	flat       *lefdef.Design
	pinNumbers map[string]int32
	// masters has nil for a name that nothing defines.
	masters map[string]*master
	// path has the modules that are being linked, from the top down.
	path      []*module
	undefined []string
}

// master is what can be instantiated: a master of the LEF, or a compiled module.
type master struct {
	name   string
	ports  []port
	byName map[string]*port
	// compiled is nil for a master of the LEF, which has a number among the design's MasterNames instead.
	compiled *compiledModule
	number   int32
	// guessedOrder says that the ports are in the order of the LEF, because no module gives their order. It is cleared
	// after one warning.
	guessedOrder bool
}

// port has its bits from left to right: the nets of a compiled module, or indices into the design's PinNames. A missing
// bit is lefdef.None.
type port struct {
	name string
	bits []int32
	// first is the index of the port's first bit in compiledModule.portBits.
	first int
	// lastInstance is the instance that was last connected here.
	lastInstance *instance
}

func (m *master) indexPorts() {
	m.byName = make(map[string]*port, len(m.ports))
	for i := range m.ports {
		m.byName[m.ports[i].name] = &m.ports[i]
	}
}

// Link flattens the module top or, if that is empty, the one module that no other uses. A name that the library has
// is a leaf, whatever the Verilog says of it. The design has only a name, components, unplaced pins, nets and warnings.
func (all *Modules) Link(ctx context.Context, top string, library *lefdef.Library) (*lefdef.Design, error) {
	l := &linker{Modules: all, library: library, pinNumbers: map[string]int32{}, masters: map[string]*master{}}
	m, err := l.findTop(plainName(strings.TrimSpace(top)))
	if err != nil {
		return nil, err
	}
	l.flat = &lefdef.Design{Name: m.name, File: m.file.path}
	root, err := l.compile(ctx, m)
	if err != nil {
		return nil, err
	}
	if all.KeepHierarchy && len(root.compiled.children) > 0 {
		all.Hierarchy = &hierarchy.Tree{}
	}
	if err := flatten(ctx, root.compiled, l.flat, all.Hierarchy); err != nil {
		return nil, err
	}
	l.flat.Warnings = all.warnings()
	if l.undefined != nil {
		slices.Sort(l.undefined)
		all.Undefined = l.undefined
		l.flat.Warnings = append(l.flat.Warnings, lefdef.Diagnostic{File: m.file.path, Message: fmt.Sprintf(
			"left out the instances of %s that neither a LEF nor the Verilog defines: %s; add the missing files with --lef or --verilog",
			words.Count(len(l.undefined), "module"), words.List(l.undefined, 200))})
	}
	return l.flat, nil
}

func (l *linker) findTop(name string) (*module, error) {
	if len(l.list) == 0 {
		return nil, errors.New("the Verilog has no module")
	}
	if m, found := l.byName[name]; found {
		return m, nil
	}
	roots := l.roots()
	var names []string
	for _, m := range roots {
		if m.parseError != nil && name == "" {
			return nil, m.file.diagnostic(*m.parseError)
		}
		names = append(names, m.name)
	}
	switch {
	case name != "":
		return nil, fmt.Errorf("--top: the Verilog has no module %s; the top may be %s", lex.Quote(name), words.List(names, 5))
	case len(roots) > 1:
		return nil, fmt.Errorf("found %d modules that could be the top: %s; name one with --top", len(roots), words.List(names, 10))
	}
	return roots[0], nil
}

// roots returns the candidates for the top module, at least one. Each filter in turn applies only if it leaves a
// candidate.
func (l *linker) roots() []*module {
	used := map[string]bool{}
	for _, m := range l.list {
		for i := range m.instances {
			used[m.instances[i].master] = true
		}
	}
	roots := l.list
	for _, excluded := range []func(*module) bool{
		(*module).isEmpty,
		func(m *module) bool { return l.library.Masters[m.name] != nil },
		// The instances after a parse error are unknown, so a module with such an error is preferred, and its error
		// reported.
		func(m *module) bool { return m.parseError == nil },
		func(m *module) bool { return used[m.name] },
	} {
		if remaining := slices.DeleteFunc(slices.Clone(roots), excluded); len(remaining) > 0 {
			roots = remaining
		}
	}
	// Where every module is used, they use each other, and linking any one of them reports the cycle.
	if used[roots[0].name] {
		return roots[:1]
	}
	return roots
}

// findMaster returns the master of an instance, and compiles it on first use. It returns nil and no error if nothing
// defines it.
func (l *linker) findMaster(ctx context.Context, parent *module, inst *instance) (*master, error) {
	found, known := l.masters[inst.master]
	if known {
		return found, nil
	}
	m := l.byName[inst.master]
	lef := l.library.Masters[inst.master]
	if lef == nil {
		// Try the name with backslashes before brackets and dividers, as OpenROAD spells it.
		lef = l.library.Masters[string(appendName(nil, inst.master))]
	}
	var err error
	switch {
	case lef != nil:
		found = l.leafMaster(lef, m)
	case m == nil || m.isEmpty() && m.hasOutputs():
		l.undefined = append(l.undefined, strings.Trim(lex.Quote(inst.master), `"`))
	case slices.Contains(l.path, m):
		return nil, parent.errorf(inst.offset, "found the module %s inside itself, as the instance %s, expected a hierarchy that ends",
			lex.Quote(m.name), lex.Quote(inst.name))
	case len(l.path) == maxDepth:
		return nil, parent.errorf(inst.offset, "found modules more than %d deep, expected them within that limit", maxDepth)
	default:
		found, err = l.compile(ctx, m)
	}
	l.masters[inst.master] = found
	return found, err
}

func (m *module) hasOutputs() bool {
	return slices.ContainsFunc(m.signals, func(s signal) bool { return s.direction != "" && s.direction != "INPUT" })
}
