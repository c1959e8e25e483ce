// Package api describes the module's public packages as plain Go declarations, and compares two such descriptions.
//
// apidiff's own export data would not do as the stored description: it holds the paths of the machine that wrote it, only
// a few Go releases read it, and apidiff takes a type that moved behind an alias for another type, without looking into it.
package api

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Description has the declarations of each public package, by its import path.
type Description map[string]string

// Describe declares a type of an internal package under the name of its public alias. One that has none is opaque:
// a program can pass it on, but is promised nothing about it.
func Describe(packages []*types.Package) Description {
	homes := map[string]*types.TypeName{}
	for _, aliases := range []bool{false, true} {
		for _, p := range packages {
			for _, object := range exported(p) {
				name, isType := object.(*types.TypeName)
				if !isType || name.IsAlias() != aliases {
					continue
				}
				if named, ok := types.Unalias(name.Type()).(*types.Named); ok && (!aliases || isHidden(named.Obj())) {
					homes[fullName(named.Obj())] = cmp.Or(homes[fullName(named.Obj())], name)
				}
			}
		}
	}
	description := Description{}
	for _, p := range packages {
		w := writer{Package: p, homes: homes, imports: map[string]bool{}, opaque: map[string]bool{}}
		for _, object := range exported(p) {
			w.declare(object)
		}
		for _, name := range slices.Sorted(maps.Keys(w.opaque)) {
			w.printf("\ntype %s struct{}\n", name)
		}
		var head strings.Builder
		fmt.Fprintf(&head, "package %s\n\n", p.Name())
		for _, path := range slices.Sorted(maps.Keys(w.imports)) {
			fmt.Fprintf(&head, "import %q\n", path)
		}
		description[p.Path()] = head.String() + w.text.String()
	}
	return description
}

func exported(p *types.Package) (objects []types.Object) {
	for _, name := range p.Scope().Names() {
		if object := p.Scope().Lookup(name); object.Exported() {
			objects = append(objects, object)
		}
	}
	return objects
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

func isHidden(name *types.TypeName) bool {
	return name.Pkg() != nil && (!name.Exported() || isInternal(name.Pkg().Path()))
}

func fullName(name *types.TypeName) string { return name.Pkg().Path() + "." + name.Name() }

// writer writes the declarations of one package.
type writer struct {
	*types.Package
	// homes gives the public name of each named type, by its full name.
	homes   map[string]*types.TypeName
	imports map[string]bool
	text    strings.Builder
	// opaque has the stand-ins for the types that have no home.
	opaque map[string]bool
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(&w.text, format, args...) }

var qualified = regexp.MustCompile(`<([^<> ]+) (\w+)>\.(\w+)`)

// spell writes a type with the public names of its parts.
func (w *writer) spell(t types.Type) string {
	marked := types.TypeString(t, func(p *types.Package) string { return "<" + p.Path() + " " + p.Name() + ">" })
	return qualified.ReplaceAllStringFunc(marked, func(mark string) string {
		parts := qualified.FindStringSubmatch(mark)
		path, packageName, name := parts[1], parts[2], parts[3]
		if home := w.homes[path+"."+name]; home != nil {
			path, packageName, name = home.Pkg().Path(), home.Pkg().Name(), home.Name()
		} else if isInternal(path) || strings.ToLower(name[:1]) == name[:1] {
			path, name = w.Path(), packageName+name
			w.opaque[name] = true
		}
		if path == w.Path() {
			return name
		}
		w.imports[path] = true
		return packageName + "." + name
	})
}

func (w *writer) declare(object types.Object) {
	name, spelt := object.Name(), w.spell(object.Type())
	switch object := object.(type) {
	case *types.Const:
		if strings.HasPrefix(spelt, "untyped") {
			w.printf("\nconst %s = %s\n", name, literal(object))
		} else {
			w.printf("\nconst %s %s = %s\n", name, spelt, literal(object))
		}
	case *types.Var:
		w.printf("\nvar %s %s\n", name, spelt)
	case *types.Func:
		w.printf("\nfunc %s%s\n", name, strings.TrimPrefix(spelt, "func"))
	case *types.TypeName:
		target := types.Unalias(object.Type())
		if named, ok := target.(*types.Named); ok && named.Obj().Pkg() != nil && w.homes[fullName(named.Obj())] == object {
			w.define(name, named)
		} else {
			w.printf("\ntype %s = %s\n", name, w.spell(target))
		}
	}
}

// literal is exact. A float is a whole number or a fraction, which a decimal point keeps from dividing as integers.
func literal(c *types.Const) string {
	text := c.Val().ExactString()
	if c.Type().Underlying().(*types.Basic).Info()&types.IsFloat != 0 && !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func (w *writer) define(name string, named *types.Named) {
	if fields, ok := named.Underlying().(*types.Struct); ok {
		w.printf("\ntype %s struct {\n", name)
		w.fields(fields)
		w.printf("}\n")
	} else {
		w.printf("\ntype %s %s\n", name, w.spell(named.Underlying()))
	}
	onValue := types.NewMethodSet(named)
	for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		receiver := name
		if onValue.Lookup(method.Obj().Pkg(), method.Obj().Name()) == nil {
			receiver = "*" + name
		}
		if method.Obj().Exported() {
			w.printf("func (%s) %s%s\n", receiver, method.Obj().Name(), strings.TrimPrefix(w.spell(method.Type()), "func"))
		}
	}
}

// fields keeps of the unexported ones only whether they let the struct be compared.
func (w *writer) fields(fields *types.Struct) {
	canCompare := true
	for field := range fields.Fields() {
		switch {
		case field.Embedded():
			w.printf("\t%s\n", w.spell(field.Type()))
		case field.Exported():
			w.printf("\t%s %s\n", field.Name(), w.spell(field.Type()))
		default:
			canCompare = canCompare && types.Comparable(field.Type())
		}
	}
	if !canCompare {
		w.printf("\t_ func()\n")
	}
}
