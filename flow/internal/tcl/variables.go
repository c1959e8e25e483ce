package tcl

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"dualplace/internal/lex"
)

// variable is a scalar, an array, or not yet either.
type variable struct {
	text     string
	defined  bool
	elements map[string]*variable
	// builder holds the text while it is appended to. isList says that the text is known to be a valid list.
	builder *strings.Builder
	isList  bool
	// dict holds the parsed value between one `dict set` and the next. stale says that text is out of date.
	dict  *dictionary
	stale bool
	// size is what the variable holds against the limit of memory.
	size int
}

// frame is the scope of a procedure call or of a `namespace eval`. The global frame holds all namespaces' variables.
type frame struct {
	variables map[string]*variable
	// links are the names made by upvar, global and variable.
	links     map[string]*variable
	caller    *frame
	level     int
	namespace string
	isCall    bool
}

func newFrame(caller *frame, namespace string) *frame {
	f := &frame{variables: map[string]*variable{}, caller: caller, namespace: namespace}
	if caller != nil {
		f.level = caller.level + 1
	}
	return f
}

func splitElement(name string) (array, index string, isElement bool) {
	if rest, closed := strings.CutSuffix(name, ")"); closed {
		array, index, isElement = strings.Cut(rest, "(")
		if isElement {
			return array, index, true
		}
	}
	return name, "", false
}

// lookup finds a variable or an element. It is nil if there is none and create is false.
func (in *Interp) lookup(name string, create bool) *variable {
	in.Spend(2*len(name) + commandCost/8)
	array, index, isElement := splitElement(name)
	v := in.frame.links[array]
	if v == nil {
		scope, key := in.scopeOf(array)
		v = in.entry(scope, key, create)
	}
	if !isElement || v == nil {
		return v
	}
	if create && v.elements == nil {
		if v.defined {
			in.Failf("can't set %s: variable isn't array", lex.Quote(name))
		}
		v.elements = map[string]*variable{}
	}
	return in.entry(v.elements, index, create)
}

func (in *Interp) scopeOf(name string) (scope map[string]*variable, key string) {
	if in.frame.isCall && !strings.Contains(name, "::") {
		return in.frame.variables, name
	}
	scope, key = in.global.variables, in.qualify(name)
	if scope[key] == nil && scope[name] != nil {
		key = name
	}
	return scope, key
}

func (in *Interp) entry(scope map[string]*variable, key string, create bool) *variable {
	v := scope[key]
	if v == nil && create {
		in.Hold(entrySize + len(key))
		in.spendOnEntry(len(scope))
		v = &variable{}
		scope[key] = v
	}
	return v
}

// releaseScope gives back the memory of a scope that ends.
func (in *Interp) releaseScope(scope map[string]*variable) {
	for key, v := range scope {
		in.Release(entrySize + len(key))
		in.clear(v)
	}
}

func (in *Interp) clear(v *variable) {
	in.releaseScope(v.elements)
	in.Release(v.size)
	*v = variable{}
}

func (v *variable) exists() bool { return v != nil && (v.defined || v.elements != nil) }

func (in *Interp) get(name string) string {
	v := in.lookup(name, false)
	switch array, index, _ := splitElement(name); {
	case v.exists() && !v.defined:
		in.Failf("can't read %s: variable is array", lex.Quote(name))
	case v.exists():
	case strings.TrimPrefix(array, "::") == "env":
		message := "the environment variable " + lex.Quote(index) + " is not set; set it as your flow does"
		panic(&Error{Place: in.Where(), Message: message, unsetVariable: index})
	default:
		in.Failf("can't read %s: no such variable; set it before this line", lex.Quote(name))
	}
	return in.read(v)
}

// read returns the text of a variable, after rebuilding it from dict if it is stale.
func (in *Interp) read(v *variable) string {
	if v.stale {
		v.text, v.stale = in.dictText(v.dict), false
	}
	return v.text
}

// scalar finds or creates a variable that is about to be written. It fails for an array.
func (in *Interp) scalar(name string) *variable {
	v := in.lookup(name, true)
	if v.elements != nil {
		in.Failf("can't set %s: variable is array", lex.Quote(name))
	}
	return v
}

// Set sets a variable in the current scope, and returns the value.
func (in *Interp) Set(name, value string) string {
	v := in.scalar(name)
	in.Release(v.size)
	*v = variable{text: value, defined: true, size: len(value)}
	in.Hold(v.size)
	return value
}

// Get reads a variable of the current scope. It is "" if there is none.
func (in *Interp) Get(name string) string {
	if v := in.lookup(name, false); v != nil {
		return in.read(v)
	}
	return ""
}

// extend appends in constant time on average.
func (in *Interp) extend(v *variable, piece string) {
	if v.builder == nil {
		v.builder = &strings.Builder{}
		in.write(v.builder, in.read(v))
	}
	in.write(v.builder, piece)
	v.text = v.builder.String()
	v.defined = true
	v.dict = nil
	v.isList = false
	v.size += len(piece)
	in.Hold(len(piece))
}

func variableCommands() commandTable {
	return commandTable{
		"set": define("varName ?newValue?", func(in *Interp, args []string) string {
			if len(args) == 1 {
				return in.get(args[0])
			}
			return in.Set(args[0], args[1])
		}).countsOwnWork(),
		"unset": define("?-nocomplain? ?name ...?", (*Interp).unset),
		"incr": define("varName ?increment?", func(in *Interp, args []string) string {
			old := "0"
			if in.lookup(args[0], false).exists() {
				old = in.get(args[0])
			}
			return in.Set(args[0], in.sum(old, argOr(args, 1, "1")))
		}),
		"append": define("varName ?value ...?", func(in *Interp, args []string) string {
			v := in.scalar(args[0])
			in.extend(v, in.concatenate(args[1:]...))
			return v.text
		}),
		"array": ensemble("array", commandTable{
			"exists": define("arrayName", func(in *Interp, args []string) string {
				v := in.lookup(args[0], false)
				return Boolean(v != nil && v.elements != nil)
			}),
			"names": define("arrayName ?pattern?", func(in *Interp, args []string) string { return in.Join(in.indices(args)) }),
			"size":  define("arrayName", func(in *Interp, args []string) string { return strconv.Itoa(len(in.indices(args))) }),
			"get":   define("arrayName ?pattern?", (*Interp).arrayGet),
			"set":   define("arrayName list", (*Interp).arraySet),
			"unset": define("arrayName ?pattern?", (*Interp).arrayUnset),
		}),
	}
}

func (in *Interp) unset(args []string) string {
	options, names := in.parseSwitches(args, 0, "-nocomplain", "")
	for _, name := range names {
		if v := in.lookup(name, false); v.exists() {
			in.clear(v)
		} else if !options.has("-nocomplain") {
			in.Failf("can't unset %s: no such variable", lex.Quote(name))
		}
	}
	return ""
}

// indices are those of the array args[0] that match args[1]. They are sorted, where Tcl leaves the order open.
func (in *Interp) indices(args []string) []string {
	v := in.lookup(args[0], false)
	if v == nil {
		return nil
	}
	in.Spend(3 * commandCost / 2 * len(v.elements))
	return slices.DeleteFunc(slices.Sorted(maps.Keys(v.elements)), func(index string) bool {
		return !v.elements[index].defined || !in.match(argOr(args, 1, "*"), index, false)
	})
}

func (in *Interp) arrayGet(args []string) string {
	var pairs []string
	for _, index := range in.indices(args) {
		pairs = append(pairs, index, in.get(args[0]+"("+index+")"))
	}
	return in.Join(pairs)
}

func (in *Interp) arraySet(args []string) string {
	pairs := in.pairs(args[1])
	if v := in.lookup(args[0], true); !v.exists() {
		v.elements = map[string]*variable{}
	}
	for pair := range slices.Chunk(pairs, 2) {
		in.Set(args[0]+"("+pair[0]+")", pair[1])
	}
	return ""
}

func (in *Interp) arrayUnset(args []string) string {
	v := in.lookup(args[0], false)
	if len(args) == 1 && v != nil && v.elements != nil {
		in.clear(v)
	}
	for _, index := range in.indices(args) {
		in.clear(v.elements[index])
	}
	return ""
}
