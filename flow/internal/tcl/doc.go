// Package tcl is a confined interpreter of Tcl 8.6, for constraint files. It reads the files that a script sources,
// runs no program, writes nothing, and ends within limits of work, depth and memory.
//
// Every value is a string. A command raises an error with Failf, which unwinds to `catch` or to the caller of Run.
// Each command counts its work with Spend and its memory with Hold. The numbers in those calls are estimates of time,
// in the unit of Limits.Work, and of bytes.
//
//	interp.go      evaluation and substitution
//	limits.go      errors, and the limits
//	parse.go       the parser; backslash.go decodes escapes, and cache.go keeps what was parsed
//	definition.go  command tables, argument counts and options
//	source.go      files and line numbers; files.go has `file` and `glob`
//	variables.go   variables and arrays; procedures.go has procedures and namespaces
//	control.go     conditions and loops; catch.go has `catch` and `try`
//	expr.go        expressions, with operators.go and number.go
//	list.go        the syntax of lists; listcommands.go, search.go and dict.go have their commands
//	strings.go     `string`; format.go has `format` and `scan`
//	regexp.go      `regexp` and `regsub`; regexpcost.go compiles patterns and counts their work
//
// The interpreter is our own, and the tests compare it with tclsh. The complete Tcl in pure Go, modernc.org/tcl, is the C
// library translated by machine: at v1.15.2, 412,000 lines for each platform. It panics when it runs out of memory, on
// which Tcl has no limit. The small interpreters lack what constraint files need, such as arrays and real numbers.
//
// These are refused, with a warning if the script catches the error: integers beyond 64 bits, ~ in file names, nested
// braces in glob, trap, and rare options and fields of format; in regular expressions, back references, lookahead, -line,
// and a lazy quantifier before a greedy one with no $ at the end.
//
// These differ silently: the order of `array names` and `glob`, the text and options of errors, the last digit of math
// functions, classes of characters beyond ASCII, and how groups share a match that can be divided in several ways.
// `clock` stands at 0, `package require` succeeds, `exit` ends the file, and some faulty commands pass.
package tcl
