package tcl

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"dualplace/internal/lex"
)

type procedure struct {
	// parameters each have a name, and perhaps a default.
	parameters [][]string
	variadic   bool
	body       string
	namespace  string
	// recursion is nil unless the procedure is running.
	recursion *repetition
}

func procedureCommands() commandTable {
	return commandTable{
		"proc":   define("name args body", (*Interp).defineProcedure),
		"return": define("?-option value ...? ?result?", (*Interp).returnFrom).countsOwnWork(),
		"rename": define("oldName newName", (*Interp).rename),
		"apply": define("lambdaExpr ?arg ...?", func(in *Interp, args []string) string {
			lambda := in.List(args[0])
			namespace := strings.TrimPrefix(argOr(lambda, 2, ""), "::")
			return in.newProcedure(argOr(lambda, 0, ""), argOr(lambda, 1, ""), namespace).call(in, "apply lambdaExpr", args[1:])
		}),
		"global": define("?varName ...?", func(in *Interp, args []string) string {
			for _, name := range args {
				if _, tail := splitNamespace(name); in.frame.isCall {
					in.link(tail, in.lookup("::"+strings.TrimPrefix(name, "::"), true))
				}
			}
			return ""
		}),
		"variable": define("?name value ...?", (*Interp).declareVariables),
		"upvar":    define("?level? otherVar localVar ?otherVar localVar ...?", (*Interp).upvar),
		"uplevel":  define("?level? command ?arg ...?", (*Interp).uplevel),
		"namespace": ensemble("namespace", commandTable{
			"eval":    define("name arg ?arg ...?", (*Interp).inNamespace),
			"current": define("", func(in *Interp, _ []string) string { return "::" + in.frame.namespace }),
			"export":  constant(""),
			"import":  define("?-force? ?pattern ...?", (*Interp).importCommands),
			"tail": define("string", func(_ *Interp, args []string) string {
				_, tail := splitNamespace(args[0])
				return tail
			}),
		}),
		"info": ensemble("info", commandTable{
			"exists":     define("varName", func(in *Interp, args []string) string { return Boolean(in.lookup(args[0], false).exists()) }),
			"script":     define("", func(in *Interp, _ []string) string { return in.current.path }),
			"level":      define("", func(in *Interp, _ []string) string { return strconv.Itoa(in.frame.level) }),
			"commands":   define("?pattern?", func(in *Interp, args []string) string { return in.commandsLike(args, false) }),
			"procs":      define("?pattern?", func(in *Interp, args []string) string { return in.commandsLike(args, true) }),
			"vars":       define("?pattern?", (*Interp).variablesLike),
			"tclversion": constant(version),
			"patchlevel": constant(version + ".0"),
			// Files that serve several tools ask this.
			"nameofexecutable": constant("dualplace"),
		}),
		"package": ensemble("package", commandTable{"require": constant(""), "provide": constant("")}),
	}
}

func splitNamespace(name string) (namespace, tail string) {
	if i := strings.LastIndex(name, "::"); i >= 0 {
		return name[:i], name[i+2:]
	}
	return "", name
}

func (in *Interp) defineProcedure(args []string) string {
	name := in.qualify(args[0])
	namespace, _ := splitNamespace(name)
	if in.commands[name] == nil {
		in.Hold(entrySize + len(name))
		in.spendOnEntry(len(in.commands))
	}
	in.Hold(headerSize*len(args[1]) + len(args[2]))
	in.commands[name] = in.newProcedure(args[1], args[2], namespace)
	return ""
}

func (in *Interp) newProcedure(parameters, body, namespace string) *definition {
	in.Spend(commandCost)
	p := &procedure{body: body, namespace: namespace}
	d := &definition{procedure: p, run: p.run, usage: parameters}
	for i, text := range in.List(parameters) {
		parameter := in.List(text)
		if len(parameter) == 0 || len(parameter) > 2 {
			in.Failf("bad parameter %s: must be a name, or a name and a default", lex.Quote(text))
		}
		if p.variadic {
			d.minArgs = i // "args" takes the remaining arguments only if it is the last parameter.
		}
		p.parameters = append(p.parameters, parameter)
		p.variadic = parameter[0] == "args"
		d.maxArgs++
		if len(parameter) == 1 && !p.variadic {
			d.minArgs = i + 1
		}
	}
	if p.variadic {
		d.maxArgs = unlimited
	}
	return d
}

func (p *procedure) run(in *Interp, args []string) string {
	in.Spend(commandCost)
	if p.recursion == nil {
		p.recursion = &repetition{start: in.work, level: in.frame.level}
		defer func() { p.recursion = nil }()
	}
	in.countIteration(p.recursion, max(in.frame.level-p.recursion.level, 1))
	caller := in.frame
	in.frame = newFrame(caller, p.namespace)
	in.frame.isCall = true
	defer in.popFrame(in.frame)
	for i, parameter := range p.parameters {
		if p.variadic && i == len(p.parameters)-1 {
			in.Set("args", in.Join(args[min(i, len(args)):]))
		} else {
			in.Set(parameter[0], argOr(args, i, argOr(parameter, 1, "")))
		}
	}
	return in.finishBody(in.eval(p.body))
}

func (in *Interp) popFrame(f *frame) {
	in.releaseScope(f.variables)
	in.Release(entrySize * len(f.links))
	in.frame = f.caller
}

// finishBody handles the return code at the end of a procedure or a file: return ends there, and break or continue is
// an error.
func (in *Interp) finishBody(result string) string {
	switch in.code {
	case codeReturn:
		code := in.codeAfterReturn
		in.codeAfterReturn = codeOK
		return in.rethrow(in.returnValue, code)
	case codeBreak, codeContinue:
		in.Failf("invoked break or continue outside of a loop")
	}
	return result
}

func (in *Interp) returnFrom(args []string) string {
	code := codeOK
	for ; len(args) >= 2; args = args[2:] {
		if in.completeWord(args[0], "option", "-code", "-errorcode", "-errorinfo") == "-code" {
			code = in.parseReturnCode(args[1])
		}
	}
	in.code, in.codeAfterReturn = codeReturn, code
	in.returnValue = argOr(args, 0, "")
	return in.returnValue
}

func (in *Interp) rename(args []string) string {
	old := in.commandName(args[0])
	command := in.commands[old]
	if command == nil {
		in.Failf("can't rename %s: command doesn't exist", lex.Quote(args[0]))
	}
	delete(in.commands, old)
	if args[1] != "" {
		in.Hold(len(args[1]))
		in.commands[in.qualify(args[1])] = command
	}
	return ""
}

// link makes a local name refer to another variable.
func (in *Interp) link(name string, to *variable) {
	if in.frame.links == nil {
		in.frame.links = map[string]*variable{}
	}
	if in.frame.links[name] == nil {
		in.Hold(entrySize)
	}
	in.frame.links[name] = to
}

func (in *Interp) declareVariables(args []string) string {
	for pair := range slices.Chunk(args, 2) {
		name := "::" + in.qualify(pair[0])
		_, tail := splitNamespace(name)
		in.link(tail, in.lookup(name, true))
		if len(pair) == 2 {
			in.Set(name, pair[1])
		}
	}
	return ""
}

// atLevel runs work in the frame of a caller.
func (in *Interp) atLevel(level string, work func()) {
	count, absolute := strings.CutPrefix(level, "#")
	wanted, err := strconv.Atoi(count)
	if !absolute {
		wanted = in.frame.level - wanted
	}
	if err != nil || wanted < 0 || wanted > in.frame.level {
		in.Failf("bad level %s", lex.Quote(level))
	}
	defer func(f *frame) { in.frame = f }(in.frame)
	in.Spend(4 * (in.frame.level - wanted))
	for in.frame.level > wanted {
		in.frame = in.frame.caller
	}
	work()
}

func (in *Interp) upvar(args []string) string {
	level := "1"
	if len(args)%2 == 1 {
		level, args = args[0], args[1:]
	}
	for pair := range slices.Chunk(args, 2) {
		var other *variable
		in.atLevel(level, func() { other = in.lookup(pair[0], true) })
		in.link(pair[1], other)
	}
	return ""
}

func (in *Interp) uplevel(args []string) (result string) {
	level := "1"
	if _, err := strconv.Atoi(strings.TrimPrefix(args[0], "#")); err == nil && len(args) > 1 {
		level, args = args[0], args[1:]
	}
	in.atLevel(level, func() { result = in.eval(in.concatScript(args)) })
	return result
}

func (in *Interp) inNamespace(args []string) string {
	in.frame = newFrame(in.frame, in.qualify(args[0]))
	defer in.popFrame(in.frame)
	return in.eval(in.concatScript(args[1:]))
}

func (in *Interp) importCommands(args []string) string {
	_, patterns := in.parseSwitches(args, 0, "-force", "")
	for _, pattern := range patterns {
		for _, name := range in.List(in.commandsLike([]string{pattern}, true)) {
			_, tail := splitNamespace(name)
			in.Hold(entrySize)
			in.commands[in.qualify(tail)] = in.commands[in.commandName(name)]
		}
	}
	return ""
}

func (in *Interp) commandsLike(args []string, onlyProcedures bool) string {
	in.Spend(commandCost * len(in.commands))
	return in.namesLike(args, slices.DeleteFunc(in.Commands(), func(name string) bool {
		return onlyProcedures && in.commands[name].procedure == nil
	}))
}

func (in *Interp) variablesLike(args []string) string {
	scope, _ := in.scopeOf(argOr(args, 0, ""))
	names := slices.AppendSeq(slices.Collect(maps.Keys(scope)), maps.Keys(in.frame.links))
	in.Spend(commandCost * len(names))
	return in.namesLike(args, slices.DeleteFunc(names, func(name string) bool { return !in.lookup(name, false).exists() }))
}

// namesLike matches the optional pattern in args. One with a namespace finds the full names in that. Any other finds the
// bare names in the current namespace and the global one.
func (in *Interp) namesLike(args, names []string) string {
	pattern := argOr(args, 0, "*")
	wanted, _ := splitNamespace(in.qualify(pattern))
	_, wantedTail := splitNamespace(pattern)
	isBare := wantedTail == pattern
	var found []string
	for _, name := range names {
		switch namespace, tail := splitNamespace(name); {
		case !in.match(wantedTail, tail, false):
		case isBare && (namespace == wanted || namespace == ""):
			found = append(found, tail)
		case namespace == wanted:
			found = append(found, "::"+name)
		}
	}
	slices.Sort(found)
	return in.Join(slices.Compact(found))
}
