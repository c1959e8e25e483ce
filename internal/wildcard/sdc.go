package wildcard

import "strings"

// SDC is a pattern of the get_* commands, where * is any run of bytes and ? is any one. One such pattern may be tried
// on every pin of a design, so it searches for whole pieces, which is faster than comparing byte by byte.
type SDC struct {
	// pieces are what stands between the stars.
	pieces []string
	// hasQuestion says that the pieces are not all literal.
	hasQuestion bool
}

// CompileSDC prepares a pattern. Backslashes and brackets in it are literal.
func CompileSDC(pattern string) SDC {
	return SDC{pieces: strings.Split(pattern, "*"), hasQuestion: strings.Contains(pattern, "?")}
}

// Prefix is the text with which every matching name begins.
func (p *SDC) Prefix() string { return literalPrefix(p.pieces[0]) }

// literalPrefix is what stands before the first * or ?.
func literalPrefix(pattern string) string {
	if first := strings.IndexAny(pattern, "*?"); first >= 0 {
		return pattern[:first]
	}
	return pattern
}

// Matches reports whether the pattern matches the whole name.
func (p *SDC) Matches(name string) bool {
	first, last := p.pieces[0], p.pieces[len(p.pieces)-1]
	if len(p.pieces) == 1 {
		return p.equal(first, name)
	}
	if len(name) < len(first)+len(last) || !p.equal(first, name[:len(first)]) || !p.equal(last, name[len(name)-len(last):]) {
		return false
	}
	name = name[len(first) : len(name)-len(last)]
	for _, piece := range p.pieces[1 : len(p.pieces)-1] {
		at := p.index(name, piece)
		if at < 0 {
			return false
		}
		name = name[at+len(piece):]
	}
	return true
}

// equal compares a piece of the pattern with a text.
func (p *SDC) equal(piece, text string) bool {
	if !p.hasQuestion || len(piece) != len(text) {
		return piece == text
	}
	for i := range len(piece) {
		if piece[i] != text[i] && piece[i] != '?' {
			return false
		}
	}
	return true
}

// index is the position of the first match of a piece in a text, or -1.
func (p *SDC) index(text, piece string) int {
	if !p.hasQuestion {
		return strings.Index(text, piece)
	}
	for at := 0; at+len(piece) <= len(text); at++ {
		if p.equal(piece, text[at:at+len(piece)]) {
			return at
		}
	}
	return -1
}

// FixesStart reports whether the pattern begins with a character other than a star.
func (p *SDC) FixesStart() bool { return p.pieces[0] != "" }
