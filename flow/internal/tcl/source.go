package tcl

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"dualplace/flow/internal/words"
	"dualplace/internal/lex"
	"dualplace/internal/num"
	"dualplace/internal/source"
)

// workPerFileByte is the work that each byte of a file adds to the limit, so that a long file is not mistaken for an
// endless loop.
const workPerFileByte = 512

type file struct {
	path, text string
	lines      *source.Lines
	// lastOffset is the offset of the last look-up in lines. The next look-up costs work by its distance from there.
	lastOffset int
}

// Place is a line of a file. Line is 0 for the file as a whole.
type Place struct {
	File string
	Line int
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Where is the place of the innermost running command that stands in a file.
func (in *Interp) Where() Place {
	for _, text := range slices.Backward(in.running) {
		in.work += 8 * int64(len(in.files))
		for _, f := range in.files {
			if offset, found := offsetIn(f.text, text); found {
				in.work += int64(num.Abs(offset-f.lastOffset) / 8)
				f.lastOffset = offset
				return Place{f.path, f.lines.Line(offset)}
			}
		}
	}
	if in.current != nil {
		return Place{File: in.current.path}
	}
	return Place{}
}

// load reads each file once, however often it is sourced.
func (in *Interp) load(path string) *file {
	in.Spend(headerSize * len(in.files))
	for _, f := range in.files {
		if f.path == path {
			return f
		}
	}
	loaded, err := source.Load(in.ctx, path)
	switch {
	case err == nil:
		return in.addFile(path, loaded.Text)
	case len(in.running) == 0:
		panic(&Error{Place: Place{File: path}, Message: err.Error()})
	case !errors.Is(err, source.ErrEmpty):
		in.Failf("source %s: %v", lex.Quote(path), err)
	}
	return in.addFile(path, "")
}

func (in *Interp) addFile(path, text string) *file {
	text = strings.TrimPrefix(text, "\ufeff")
	text, _, _ = strings.Cut(text, "\x1a") // Tcl's end of file.
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	f := &file{path: path, text: text, lines: source.NewLines(text)}
	if in.current == nil {
		in.current = f
	}
	in.Hold(len(text) + len(path) + entrySize)
	// A file that is sourced under several names raises the limit only once.
	if !slices.ContainsFunc(in.files, func(other *file) bool { return other.text == text }) {
		in.limits.Work += workPerFileByte * int64(len(text))
	}
	in.files = append(in.files, f)
	return f
}

// runFile parses a command at a time, so that a long file takes little memory.
func (in *Interp) runFile(f *file) (result string) {
	defer func(outer *file) { in.current = outer }(in.current)
	in.current = f
	in.enter()
	in.Spend(8 * len(f.text))
	p := parser{in: in, text: f.text}
	for p.skipToCommand(); p.more() && in.code == codeOK; {
		p.size = 0
		in.running = append(in.running, p.text[p.offset:])
		c := p.command(false)
		p.skipToCommand()
		result = in.execute(&c, p.more())
		if in.code != codeOK {
			result = in.finishBody(result)
			p.offset = len(p.text)
		}
		in.running = in.running[:len(in.running)-1]
	}
	in.depth--
	return result
}

// environmentUse matches the reading of an environment variable, a test for it or its setting, and a comment.
var environmentUse = regexp.MustCompile(`(?m)^\s*#.*|(\$|exists\s+|set\s+)(?:::)?env\((\w+)\)`)

// otherUnsetVariables names the environment variables, beside missing, that the files so far read without a test and
// that are not set. It is the end of a message, and spares the user a run for each.
func (in *Interp) otherUnsetVariables(missing string) string {
	var read []string
	environment := in.global.variables["env"].elements
	harmless := map[string]bool{missing: true}
	for _, f := range in.files {
		for _, use := range environmentUse.FindAllStringSubmatch(f.text, -1) {
			if use[1] == "$" {
				read = append(read, use[2])
			} else {
				harmless[use[2]] = true
			}
		}
	}
	read = slices.DeleteFunc(read, func(name string) bool { return harmless[name] || environment[name].exists() })
	if len(read) == 0 {
		return ""
	}
	slices.Sort(read)
	return "; the constraints also read these, which are not set: " + words.List(slices.Compact(read), 30)
}

// source looks in the working directory, as Tcl does, and then beside the running file.
func (in *Interp) source(args []string) string {
	_, args = in.parseSwitches(args, 1, "-echo -verbose -continue_on_error", "-encoding")
	path := in.withoutTilde(args[0])
	info, err := os.Stat(path)
	if err != nil && !filepath.IsAbs(path) {
		beside := filepath.Join(filepath.Dir(in.current.path), path)
		info, err = os.Stat(beside)
		if err == nil {
			path = beside
		}
	}
	in.Spend(2 * fileCost)
	if err == nil && !info.Mode().IsRegular() {
		in.Failf("source %s: this is not a regular file", lex.Quote(path))
	}
	return in.runFile(in.load(path))
}
