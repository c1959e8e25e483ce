package verilog

import (
	"strings"

	"dualplace/internal/lex"
)

// role is what a reserved word means to the reader.
type role uint8

const (
	structure role = iota + 1
	// qualifier starts or continues a declaration.
	qualifier
	// behaviour shows that a module is RTL, or has gates that are not cells of a library.
	behaviour
)

var reserved = func() map[string]role {
	roles := map[string]role{}
	for role, words := range map[role]string{
		structure: "module macromodule endmodule primitive endprimitive specify endspecify assign tran " +
			"parameter localparam defparam specparam",
		qualifier: "input output inout wire reg tri tri0 tri1 triand trior trireg wand wor supply0 supply1 signed scalared vectored",
		behaviour: "always always_comb always_ff always_latch initial generate genvar function task begin for if case integer " +
			"and nand or nor xor xnor not buf bufif0 bufif1 notif0 notif1",
	} {
		for word := range strings.FieldsSeq(words) {
			roles[word] = role
		}
	}
	return roles
}()

// mayBeReserved saves a map look-up for most names. For each first letter, bit n is set if a reserved word of length n
// starts with it.
var mayBeReserved = func() (lengths [256]uint64) {
	for word := range reserved {
		lengths[word[0]] |= 1 << len(word)
	}
	return lengths
}()

var isNameByte = func() (set [256]bool) {
	for c := range set {
		set[c] = 'a' <= c|0x20 && c|0x20 <= 'z' || isDigit(byte(c)) || c == '_' || c == '$'
	}
	return set
}()

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// split is the lex.Splitter of Verilog. Names are words, and an escaped one keeps its backslash.
func (d *directives) split(s *lex.Scanner, offset int) lex.Token {
	text := s.Source()
	start := d.skipBlanks(s, offset)
	if start == len(text) {
		return lex.Token{Offset: start}
	}
	kind, end := lex.Mark, start+1
	switch first := text[start]; {
	case first == '(':
		kind = lex.Open
	case first == ')':
		kind = lex.Close
	case first == ';':
		kind = lex.Semicolon
	case isDigit(first) || first == '\'':
		kind, end = lex.Numeral, numberEnd(text, start)
	case isNameByte[first]:
		kind, end = lex.Word, nameEnd(text, start)
		if mayBeReserved[first]>>(end-start)&1 != 0 && reserved[text[start:end]] != 0 {
			kind = lex.Reserved
		}
	case first == '\\':
		for ; end < len(text) && text[end] > ' '; end++ {
			kind = lex.Word
		}
	case first == '"':
		kind, end = lex.String, stringEnd(text, start)
	case first == '`':
		end = nameEnd(text, end)
	case first < ' ':
		s.Failf(start, "found the control character %q, expected text; the file may be damaged", first)
	}
	if end-start > lex.MaxWord && kind != lex.String {
		s.Failf(start, "found a word of more than %d bytes, expected one within that limit", lex.MaxWord)
	}
	return lex.Token{Text: text[start:end], Offset: start, Kind: kind}
}

// nameEnd is the offset after the name that starts at i. It takes a.b for one name, as OpenROAD does.
func nameEnd(text string, i int) int {
	for i < len(text) && (isNameByte[text[i]] || text[i] == '.' && i+1 < len(text) && isNameByte[text[i+1]]) {
		i++
	}
	return i
}

// numberEnd is the offset after the number that starts at i. It allows blanks around the base, as in 4 'b 1010.
func numberEnd(text string, i int) int {
	skipWhile := func(i int, accept func(byte) bool) int {
		for i < len(text) && accept(text[i]) {
			i++
		}
		return i
	}
	i = skipWhile(i, func(c byte) bool { return isDigit(c) || c == '_' })
	quote := skipWhile(i, isBlank)
	if quote == len(text) || text[quote] != '\'' {
		return i
	}
	i = quote + 1
	if i < len(text) && text[i]|0x20 == 's' {
		i++
	}
	if i < len(text) && strings.IndexByte("bodh", text[i]|0x20) >= 0 {
		i = skipWhile(i+1, isBlank)
	}
	return skipWhile(i, func(c byte) bool { return isNameByte[c] || c == '?' })
}

// stringEnd is the offset after the string that starts at i. A string with no closing quote ends with its line.
func stringEnd(text string, i int) int {
	for i++; i < len(text) && text[i] != '\n'; i++ {
		switch text[i] {
		case '"':
			return i + 1
		case '\\':
			i++
		}
	}
	return min(i, len(text))
}

// skipBlanks returns the offset of the next token. It skips blanks, comments, attributes, directives and byte-order
// marks.
func (d *directives) skipBlanks(s *lex.Scanner, i int) int {
	const byteOrderMark, endOfDOSFile = "\ufeff", 0x1a
	for text := s.Source(); i < len(text); {
		next := i
		switch c := text[i]; {
		case isBlank(c) || c == endOfDOSFile:
			next++
		case c == '/':
			next = commentEnd(s, i)
		case c == '(':
			next = attributeEnd(s, i)
		case c == '`':
			next = d.handle(s, i)
		case c == byteOrderMark[0] && strings.HasPrefix(text[i:], byteOrderMark):
			next += len(byteOrderMark)
		}
		if next == i {
			break
		}
		i = next
	}
	return i
}

func lineEnd(text string, i int) int {
	if length := strings.IndexAny(text[i:], "\n\r"); length >= 0 {
		return i + length
	}
	return len(text)
}

// commentEnd is the offset after the comment that starts at i, or i if none starts there.
func commentEnd(s *lex.Scanner, i int) int {
	text := s.Source()
	if strings.HasPrefix(text[i:], "//") {
		return lineEnd(text, i)
	}
	if !strings.HasPrefix(text[i:], "/*") {
		return i
	}
	_, rest, closed := strings.Cut(text[i+2:], "*/")
	if !closed {
		s.Failf(i, `found an open comment, expected "*/" before the end of the file, which may be cut off`)
	}
	return len(text) - len(rest)
}

// attributeEnd is the offset after the attribute at start, or start if there is none. The (*) of an always block is not
// an attribute.
func attributeEnd(s *lex.Scanner, start int) int {
	text := s.Source()
	if !strings.HasPrefix(text[start:], "(*") || strings.HasPrefix(strings.TrimLeft(text[start+2:], " "), ")") {
		return start
	}
	for i := start + 2; i < len(text); i++ {
		if text[i] == '"' {
			i = stringEnd(text, i) - 1
		} else if strings.HasPrefix(text[i:], "*)") {
			return i + 2
		}
	}
	s.Failf(start, `found an open attribute, expected "*)" before the end of the file, which may be cut off`)
	return len(text)
}
