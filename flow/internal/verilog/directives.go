package verilog

import (
	"strings"

	"dualplace/internal/lex"
)

// directives obeys those of one file. Macros are defined, for `ifdef, but not expanded.
type directives struct {
	file    *file
	defined map[string]bool
	// obeyed leads from a directive to where the text goes on, so that reading a stretch again changes nothing.
	obeyed map[int]int
}

// obey returns the offset at which the text goes on. That is start for the use of a macro, which is a token.
func (d *directives) obey(s *lex.Scanner, start int) int {
	if next, known := d.obeyed[start]; known {
		return next
	}
	text := s.Source()
	name, next := wordAt(text, start+1)
	switch name {
	case "ifdef", "ifndef":
		var macro string
		if macro, next = wordAt(text, next); d.defined[macro] != (name == "ifdef") {
			next = d.skipBranches(s, next, true)
		}
	case "else", "elsif":
		next = d.skipBranches(s, next, false)
	case "define", "undef":
		var macro string
		macro, next = wordAt(text, next)
		d.defined[macro] = name == "define"
		for next = lineEnd(text, next); text[next-1] == '\\' && next < len(text); {
			next = lineEnd(text, len(text)-len(strings.TrimPrefix(strings.TrimPrefix(text[next:], "\r"), "\n")))
		}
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
		return start
	}
	d.obeyed[start] = next
	return next
}

// wordAt is the name that follows on this line, and its end.
func wordAt(text string, i int) (word string, end int) {
	start := len(text) - len(strings.TrimLeft(text[i:], " \t"))
	end = nameEnd(text, start)
	return text[start:end], end
}

// skipBranches goes past the `endif or, if one is still wanted, to the start of a branch that holds.
func (d *directives) skipBranches(s *lex.Scanner, start int, wanted bool) int {
	text, depth := s.Source(), 0
	for i := start; i < len(text); {
		if text[i] != '`' {
			i = max(commentEnd(s, i), i+1)
			continue
		}
		var name string
		switch name, i = wordAt(text, i+1); {
		case name == "ifdef" || name == "ifndef":
			depth++
		case name == "endif" && depth > 0:
			depth--
		case name == "endif", name == "else" && wanted && depth == 0:
			return i
		case name == "elsif" && wanted && depth == 0:
			if macro, end := wordAt(text, i); d.defined[macro] {
				return end
			}
		}
	}
	s.Failf(start, "found an open `ifdef, expected `endif before the end of the file, which may be cut off")
	return len(text)
}
