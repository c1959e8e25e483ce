package verilog

import (
	"strings"

	"dualplace/internal/lex"
)

// directives handles the compiler directives of one file. The use of a `define macro stays one token, and is expanded
// only inside a bit range.
type directives struct {
	file *file
	// defined has the text of each `define macro, by its name.
	defined map[string]string
	// resumeAt maps the offset of each handled directive to the offset after it, so that scanning text again has no
	// side effect.
	resumeAt map[int]int
	// expansions maps the offset of each use of a macro to the text that it stood for there.
	expansions map[int]string
}

func newDirectives(f *file, defined map[string]string) *directives {
	return &directives{file: f, defined: defined, resumeAt: map[int]int{}, expansions: map[int]string{}}
}

func (d *directives) isDefined(macro string) bool {
	_, defined := d.defined[macro]
	return defined
}

// expand returns the text of a macro, with the macros in it replaced. It fails if one is not defined, or if the texts
// that it reads exceed maxExpansion in all, as they do for a macro that contains itself.
func (d *directives) expand(macro string) (text string, ok bool) {
	text = "`" + macro
	for bytesLeft := maxExpansion; ; {
		start := strings.IndexByte(text, '`')
		if start < 0 {
			return text, true
		}
		name, end := wordAt(text, start+1)
		body, defined := d.defined[name]
		bytesLeft -= len(body)
		if !defined || bytesLeft < 0 || strings.HasPrefix(body, "(") {
			return "", false
		}
		text = text[:start] + body + text[end:]
	}
}

// define records the macro whose name follows start, and returns the end of its text. The text keeps its first blank,
// so that it starts with a parenthesis only if the macro has arguments.
func (d *directives) define(text string, start int) (end int) {
	macro, end := wordAt(text, start)
	var body strings.Builder
	for {
		line := text[end:lineEnd(text, end)]
		end += len(line)
		code, _, _ := strings.Cut(strings.TrimSuffix(line, `\`), "//")
		body.WriteString(code + " ")
		if !strings.HasSuffix(line, `\`) {
			d.defined[macro] = body.String()
			return end
		}
		end = len(text) - len(strings.TrimPrefix(strings.TrimPrefix(text[end:], "\r"), "\n"))
	}
}

// handle handles the directive at start, and returns the offset at which scanning goes on. For the use of a macro,
// which is a token, that is start itself.
func (d *directives) handle(s *lex.Scanner, start int) int {
	if next, known := d.resumeAt[start]; known {
		return next
	}
	text := s.Source()
	name, next := wordAt(text, start+1)
	switch name {
	case "ifdef", "ifndef":
		var macro string
		macro, next = wordAt(text, next)
		if d.isDefined(macro) != (name == "ifdef") {
			next = d.skipBranches(s, next, true)
		}
	case "else", "elsif":
		next = d.skipBranches(s, next, false)
	case "define":
		next = d.define(text, next)
	case "undef":
		var macro string
		macro, next = wordAt(text, next)
		delete(d.defined, macro)
	case "include":
		end := lineEnd(text, next)
		d.file.warnings.Addf(start, "skipped `include %s; name that file with --verilog too",
			lex.Quote(strings.Trim(text[next:end], " \t\"")))
		next = end
	case "timescale", "default_nettype", "unconnected_drive", "line", "pragma", "begin_keywords", "uselib":
		next = lineEnd(text, next)
	case "endif", "celldefine", "endcelldefine", "resetall", "nounconnected_drive", "end_keywords", "suppress_faults",
		"nosuppress_faults", "enable_portfaults", "disable_portfaults", "delay_mode_path", "delay_mode_zero", "delay_mode_unit":
	default:
		if expanded, ok := d.expand(name); ok {
			d.expansions[start] = expanded
		}
		next = start
	}
	d.resumeAt[start] = next
	return next
}

// wordAt returns the name that follows offset i on the same line, and the offset of its end.
func wordAt(text string, i int) (word string, end int) {
	start := len(text) - len(strings.TrimLeft(text[i:], " \t"))
	end = nameEnd(text, start)
	return text[start:end], end
}

// skipBranches skips to after the matching `endif. If wanted is set, no branch has been taken yet, and it stops at the
// first `else or true `elsif.
func (d *directives) skipBranches(s *lex.Scanner, start int, wanted bool) int {
	text := s.Source()
	depth := 0
	for i := start; i < len(text); {
		if text[i] != '`' {
			i = max(commentEnd(s, i), i+1)
			continue
		}
		var name string
		name, i = wordAt(text, i+1)
		switch {
		case name == "ifdef" || name == "ifndef":
			depth++
		case name == "endif" && depth > 0:
			depth--
		case name == "endif", name == "else" && wanted && depth == 0:
			return i
		case name == "elsif" && wanted && depth == 0:
			if macro, end := wordAt(text, i); d.isDefined(macro) {
				return end
			}
		}
	}
	s.Failf(start, "found an open `ifdef, expected `endif before the end of the file, which may be cut off")
	return len(text)
}
