package tcl

import (
	"strings"
	"unicode/utf8"
)

// command is a parsed command. Its text shares memory with the script, so its address gives its line number.
type command struct {
	text  string
	words []word
}

type word struct {
	parts []part
	// expand marks the prefix {*}.
	expand bool
}

type partKind uint8

const (
	literalPart partKind = iota
	scalarPart
	elementPart
	scriptPart
)

// part is a run of text, a variable, or a command in brackets.
type part struct {
	kind   partKind
	text   string
	index  []part
	script []command
}

type parser struct {
	in     *Interp
	text   string
	offset int
	// size estimates the memory, in bytes, of the parsed words and parts.
	size int
}

const (
	blanks     = " \t\r\v\f"
	whitespace = blanks + "\n"
)

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

func (p *parser) more() bool { return p.offset < len(p.text) }

func (p *parser) hasPrefix(prefix string) bool { return strings.HasPrefix(p.text[p.offset:], prefix) }

func (p *parser) accept(prefix string) bool {
	found := p.hasPrefix(prefix)
	if found {
		p.offset += len(prefix)
	}
	return found
}

// fail raises a syntax error. An error takes its line from the innermost running command, so the text from the offset
// at is pushed as one.
func (p *parser) fail(at int, message string) {
	p.in.running = append(p.in.running, p.text[min(at, len(p.text)-1):])
	p.in.Failf("%s", message)
}

func (p *parser) unclosed(at int, what string) {
	p.fail(at, "missing "+what+": what opens here is never closed; close it, or check whether the file is cut off")
}

// countNode counts one more parsed word or part against the limits on memory and work. A parse tree may take four
// times the memory of the largest value.
func (p *parser) countNode() {
	p.size += entrySize
	p.in.checkSize(int64(p.size) / 4)
	p.in.Spend(commandCost)
}

func (p *parser) skipBlanks() {
	for p.more() {
		if c := p.text[p.offset]; c != '\n' && isSpace(c) {
			p.offset++
		} else if !p.accept("\\\n") {
			return
		}
	}
}

// skipToCommand passes empty commands and comments.
func (p *parser) skipToCommand() {
	for p.skipBlanks(); p.more(); p.skipBlanks() {
		switch p.text[p.offset] {
		case '\n', ';':
			p.offset++
		case '#':
			for ; p.more() && p.text[p.offset] != '\n'; p.offset++ {
				if p.text[p.offset] == '\\' && p.offset+1 < len(p.text) {
					p.offset++
				}
			}
		default:
			return
		}
	}
}

// commands parses to the end of the text or, if nested, to a closing bracket.
func (p *parser) commands(nested bool) (list []command) {
	for p.skipToCommand(); !p.endsCommand(nested); p.skipToCommand() {
		list = append(list, p.command(nested))
	}
	return list
}

func (p *parser) endsCommand(nested bool) bool {
	return !p.more() || p.text[p.offset] == '\n' || p.text[p.offset] == ';' || nested && p.text[p.offset] == ']'
}

func (p *parser) endsWord(nested bool) bool {
	return p.endsCommand(nested) || isSpace(p.text[p.offset]) || p.hasPrefix("\\\n")
}

func (p *parser) command(nested bool) (c command) {
	start := p.offset
	for ; !p.endsCommand(nested); p.skipBlanks() {
		c.words = append(c.words, p.word(nested))
	}
	c.text = p.text[start:p.offset]
	return c
}

func (p *parser) word(nested bool) (w word) {
	p.countNode()
	if p.accept("{*}") {
		if p.endsWord(nested) {
			return word{parts: []part{{text: "*"}}}
		}
		w.expand = true
	}
	closer := "close-brace"
	switch p.text[p.offset] {
	case '{':
		w.parts = []part{{text: p.braced()}}
	case '"':
		w.parts, closer = p.quoted(), "close-quote"
	default:
		w.parts = p.parts(func() bool { return p.endsWord(nested) }, `\$[`)
	}
	if !p.endsWord(nested) {
		p.fail(p.offset, "extra characters after "+closer+"; put a space after it")
	}
	return w
}

// closingBrace is the offset of the brace that closes the one at open, or -1.
func closingBrace(text string, open int) int {
	depth := 0
	for i := open; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			depth--
			if depth == 0 {
				return i
			}
		}
	}
	return -1
}

func (p *parser) braced() string {
	end := closingBrace(p.text, p.offset)
	if end < 0 {
		p.unclosed(p.offset, "close-brace")
	}
	raw := p.text[p.offset+1 : end]
	p.offset = end + 1
	if !strings.Contains(raw, "\\\n") {
		return raw
	}
	joined := joinLines(raw)
	p.in.parsed.rememberOriginalText(p.in, joined, raw)
	return joined
}

func (p *parser) quoted() []part {
	start := p.offset
	p.offset++
	parts := p.parts(func() bool { return p.text[p.offset] == '"' }, `\$[`)
	if !p.accept(`"`) {
		p.unclosed(start, `"`)
	}
	return parts
}

// parts parses until ends is true. Only the characters in special start a substitution.
func (p *parser) parts(ends func() bool, special string) (parts []part) {
	start := p.offset
	flush := func(end int) {
		if end > start {
			parts = append(parts, part{text: p.text[start:end]})
		}
	}
	for p.more() && !ends() {
		at, c := p.offset, p.text[p.offset]
		if c != '\\' && c != '$' && c != '[' || strings.IndexByte(special, c) < 0 {
			p.offset++
			continue
		}
		p.countNode()
		flush(at)
		parts = append(parts, p.substitution())
		start = p.offset
	}
	flush(p.offset)
	return parts
}

func (p *parser) substitution() part {
	start := p.offset
	if p.text[start] == '\\' {
		text, length := backslash(p.text[start:])
		p.offset += length
		return part{text: text}
	}
	p.in.enter()
	defer func() { p.in.depth-- }()
	p.offset++
	if p.text[start] == '$' {
		return p.variable()
	}
	script := p.commands(true)
	if !p.accept("]") {
		p.unclosed(start, "close-bracket")
	}
	return part{kind: scriptPart, script: script}
}

func isNameByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' && c < utf8.RuneSelf
}

// variable parses what follows a dollar sign.
func (p *parser) variable() part {
	start := p.offset
	if p.accept("{") {
		name, _, closed := strings.Cut(p.text[p.offset:], "}")
		if !closed {
			p.unclosed(start, "close-brace for variable name")
		}
		p.offset += len(name) + 1
		return part{kind: scalarPart, text: name}
	}
	for p.more() {
		if isNameByte(p.text[p.offset]) {
			p.offset++
		} else if !p.accept("::") {
			break
		}
	}
	name := p.text[start:p.offset]
	switch {
	case p.accept("("):
		index := p.parts(func() bool { return p.text[p.offset] == ')' }, `\$[`)
		if !p.accept(")") {
			p.unclosed(start, ")")
		}
		return part{kind: elementPart, text: name, index: index}
	case name == "":
		return part{text: "$"}
	}
	return part{kind: scalarPart, text: name}
}
