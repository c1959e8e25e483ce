package tcl

import (
	"context"
	"maps"
	"os"
	"slices"
	"strings"

	"dualplace/internal/lex"
)

// Command is given the words after its name, and returns its result.
type Command func(args []string) string

// Interp is an interpreter. It is for one goroutine.
type Interp struct {
	// Unknown is given all words of a command that is not defined. If it is nil, such a command is an error.
	Unknown Command
	// Caught, unless it is nil, is given each error that a script catches and that real Tcl might not have raised.
	Caught func(*Error)

	ctx    context.Context
	limits Limits
	// work is the work done so far. At nextPoll, Spend checks the limit and the context.
	work     int64
	nextPoll int64
	// heldBytes is the memory counted by Hold.
	heldBytes int64
	// depth is the nesting of scripts and expressions.
	depth int

	commands map[string]*definition
	global   *frame
	frame    *frame
	// running has the text of the commands in progress, the innermost last.
	running []string
	// code is not codeOK while commands are being left by return, break, continue or exit. codeAfterReturn is the -code
	// of a return, which takes effect outside its procedure.
	code, codeAfterReturn returnCode
	returnValue           string
	// resultUnused says that nothing will read the result of the command that is being called.
	resultUnused bool

	files   []*file
	current *file
	parsed  parseCache
	lists   listCache
	// loopGap is the distance between the last two integers that were compared by <, <=, >, >= or !=. A loop uses it to
	// see whether its counter approaches its bound.
	loopGap float64
}

// returnCode says how a script ended. The values are Tcl's return codes, with one more for exit.
type returnCode int

const (
	codeOK returnCode = iota
	codeError
	codeReturn
	codeBreak
	codeContinue
	codeExit
)

// New makes an interpreter with its own copy of the environment.
func New(ctx context.Context, limits Limits) *Interp {
	in := &Interp{ctx: ctx, limits: limits, commands: map[string]*definition{}, global: newFrame(nil, "")}
	in.frame = in.global
	for _, table := range []commandTable{
		variableCommands(), controlCommands(), procedureCommands(), listCommands(), searchCommands(), dictCommands(),
		stringCommands(), formatCommands(), regexpCommands(), fileCommands(),
	} {
		maps.Copy(in.commands, table)
	}
	env := &variable{elements: map[string]*variable{}}
	for _, entry := range os.Environ() {
		name, value, _ := strings.Cut(entry, "=")
		env.elements[name] = &variable{text: value, defined: true}
	}
	in.global.variables["env"] = env
	in.global.variables["tcl_version"] = &variable{text: version, defined: true}
	return in
}

const version = "8.6"

// Define adds a command.
func (in *Interp) Define(name string, command Command) {
	in.commands[name] = define("?arg ...?", func(_ *Interp, args []string) string { return command(args) }).countsOwnWork()
}

// Commands lists the names of all commands.
func (in *Interp) Commands() []string { return slices.Sorted(maps.Keys(in.commands)) }

// Run runs a file. Its error is an *Error, or ctx.Err(). After an error, the interpreter is of no more use.
func (in *Interp) Run(path string) error {
	return in.Guard(func() {
		in.runFile(in.load(path))
		in.code = codeOK
	})
}

// RunText is Run for a script that is not on disk.
func (in *Interp) RunText(name, text string) (result string, err error) {
	err = in.Guard(func() {
		result = in.runFile(in.addFile(name, text))
		in.code = codeOK
	})
	return result, err
}

// eval runs a script. It stops at the first command that ends with a code other than codeOK.
func (in *Interp) eval(text string) string { return in.evalScript(text, false) }

// evalScript is eval, where unused says that nothing reads the result, so that commands need not build it.
func (in *Interp) evalScript(text string, unused bool) string {
	script := in.parsed.script(in, text)
	in.Hold(script.size)
	defer in.Release(script.size)
	return in.run(script.commands, unused)
}

func (in *Interp) run(commands []command, unused bool) (result string) {
	in.enter()
	in.Spend(commandCost / 4)
	for i := range commands {
		result = in.execute(&commands[i], unused || i < len(commands)-1)
		if in.code != codeOK {
			break
		}
	}
	in.depth--
	return result
}

func (in *Interp) execute(c *command, unused bool) (result string) {
	in.running = append(in.running, c.text)
	words := make([]string, 0, len(c.words))
	size := 0
	defer func() { in.Release(size) }()
	for _, w := range c.words {
		result = in.substitute(w.parts)
		if in.code != codeOK {
			break
		}
		before := len(words)
		if w.expand {
			words = append(words, in.List(result)...)
		} else {
			words = append(words, result)
		}
		added := len(result) + headerSize*(len(words)-before)
		size += added
		in.Hold(added)
	}
	if in.code == codeOK && len(words) > 0 {
		in.resultUnused = unused
		result = in.dispatch(words)
	}
	in.running = in.running[:len(in.running)-1]
	return result
}

// Call runs the command that words[0] names.
func (in *Interp) Call(words []string) string {
	in.enter()
	result := in.dispatch(words)
	in.depth--
	return result
}

func (in *Interp) dispatch(words []string) string {
	in.Spend(commandCost + len(words[0]) + 2*headerSize*len(words))
	found := in.commands[in.commandName(words[0])]
	switch {
	case found != nil:
		return found.call(in, words[0], words[1:])
	case in.Unknown == nil:
		in.Failf("invalid command name %s", lex.Quote(words[0]))
	}
	return in.Unknown(words)
}

// commandName looks in the current namespace, and then in the global one.
func (in *Interp) commandName(name string) string {
	if in.frame.namespace != "" {
		if local := in.qualify(name); in.commands[local] != nil {
			return local
		}
	}
	return strings.TrimPrefix(name, "::")
}

// qualify gives the full name, without its leading colons.
func (in *Interp) qualify(name string) string {
	if rest, absolute := strings.CutPrefix(name, "::"); absolute || in.frame.namespace == "" {
		return rest
	}
	return in.concatenate(in.frame.namespace, "::", name)
}

// substitute performs variable and command substitution on the parts of a word, and joins the results.
func (in *Interp) substitute(parts []part) string {
	if len(parts) == 1 {
		return in.valueOf(&parts[0])
	}
	var text strings.Builder
	defer func() { in.Release(text.Len()) }()
	for i := range parts {
		piece := in.valueOf(&parts[i])
		if in.code != codeOK {
			return piece
		}
		in.write(&text, piece)
		in.Hold(len(piece))
	}
	return text.String()
}

func (in *Interp) valueOf(p *part) string {
	switch p.kind {
	case scalarPart:
		return in.get(p.text)
	case elementPart:
		in.enter()
		index := in.substitute(p.index)
		in.depth--
		if in.code != codeOK {
			return index
		}
		return in.get(in.concatenate(p.text, "(", index, ")"))
	case scriptPart:
		return in.run(p.script, false)
	}
	return p.text
}
