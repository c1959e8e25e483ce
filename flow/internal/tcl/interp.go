// Package tcl is a confined interpreter of Tcl 8.6, for constraint files. It reads the files that a script sources,
// runs no program, writes nothing, and ends within limits of work, depth and memory.
//
// Every value is a string. A command raises an error with Failf, which unwinds to `catch` or to the caller of Run.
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

	ctx      context.Context
	limits   Limits
	work     int64
	nextPoll int64
	held     int64
	depth    int

	commands map[string]*definition
	global   *frame
	frame    *frame
	// running has the text of the commands in progress, the innermost last.
	running []string
	// signal is pending while commands are being left, and returning is what a `return` becomes outside its procedure.
	signal, returning signal
	returnValue       string
	// resultUnused says that nothing will read the result of the command that is being called.
	resultUnused bool

	files   []*file
	current *file
	parsed  parseCache
	lists   listCache
	// margin is the distance between the last two integers that were compared as a count and its bound are.
	margin float64
}

// signal has the values of Tcl's return codes.
type signal int

const (
	proceed signal = iota
	failed
	returned
	broke
	continued
	exited
)

// New makes an interpreter with its own copy of the environment.
func New(ctx context.Context, limits Limits) *Interp {
	in := &Interp{ctx: ctx, limits: limits, commands: map[string]*definition{}, global: newFrame(nil, "")}
	in.frame = in.global
	for _, table := range []table{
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
	in.commands[name] = define("?arg ...?", func(_ *Interp, args []string) string { return command(args) }).metered()
}

// Commands lists the names of all commands.
func (in *Interp) Commands() []string { return slices.Sorted(maps.Keys(in.commands)) }

// Run runs a file. Its error is an *Error, or the context's. After an error, the interpreter is of no more use.
func (in *Interp) Run(path string) error {
	return in.Guard(func() {
		in.runFile(in.load(path))
		in.signal = proceed
	})
}

// RunText is Run for a script that is not on disk.
func (in *Interp) RunText(name, text string) (result string, err error) {
	err = in.Guard(func() {
		result = in.runFile(in.addFile(name, text))
		in.signal = proceed
	})
	return result, err
}

// eval runs a script, and stops early on a signal.
func (in *Interp) eval(text string) string { return in.evalFor(text, false) }

// evalFor is eval that is told whether its result goes unused.
func (in *Interp) evalFor(text string, unused bool) string {
	script := in.parsed.script(in, text)
	in.Hold(script.size)
	defer in.Release(script.size)
	return in.run(script.commands, unused)
}

func (in *Interp) run(commands []command, unused bool) (result string) {
	in.enter()
	in.Spend(commandCost / 4)
	for i := range commands {
		if result = in.execute(&commands[i], unused || i < len(commands)-1); in.signal != proceed {
			break
		}
	}
	in.depth--
	return result
}

func (in *Interp) execute(c *command, unused bool) (result string) {
	in.running = append(in.running, c.text)
	words, size := make([]string, 0, len(c.words)), 0
	defer func() { in.Release(size) }()
	for _, w := range c.words {
		if result = in.substitute(w.parts); in.signal != proceed {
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
	if in.signal == proceed && len(words) > 0 {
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

func (in *Interp) substitute(parts []part) string {
	if len(parts) == 1 {
		return in.valueOf(&parts[0])
	}
	var text strings.Builder
	defer func() { in.Release(text.Len()) }()
	for i := range parts {
		piece := in.valueOf(&parts[i])
		if in.signal != proceed {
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
		if in.signal != proceed {
			return index
		}
		return in.get(in.concatenate(p.text, "(", index, ")"))
	case scriptPart:
		return in.run(p.script, false)
	}
	return p.text
}
