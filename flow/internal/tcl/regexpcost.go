package tcl

import (
	"regexp"
	"regexp/syntax"
	"strings"

	"dualplace/internal/lex"
)

// Regexp is a regular expression that counts its work.
type Regexp struct {
	in       *Interp
	compiled *regexp.Regexp
	// byteCost is the work for each byte that is searched.
	byteCost int
	// extentDiffers marks a pattern that matches the same texts as in Tcl, but perhaps another part of them.
	extentDiffers bool
}

// Regexp compiles a regular expression. Go's engine takes linear time, and so has no back references or lookahead.
func (in *Interp) Regexp(pattern string) *Regexp { return in.regexpWithCaret(pattern, "^") }

func (in *Interp) regexpWithCaret(pattern, caret string) *Regexp {
	in.Spend(len(pattern))
	key := pattern + "\x00" + caret
	if re := in.parsed.regexps[key]; re != nil {
		return re
	}
	refuse := func(err error) {
		if err != nil {
			in.refusef("cannot use the regular expression %s (%v); back references and lookahead are not supported", lex.Quote(pattern), err)
		}
	}
	in.checkSize(int64(entrySize * len(pattern)))
	in.Spend(2 * commandCost * (len(pattern) + 32))
	translated := translateRegexp(pattern, caret)
	tree, err := syntax.Parse(translated, syntax.Perl)
	refuse(err)
	states, runes := regexpSize(tree)
	size := entrySize*(states+32) + headerSize*runes
	in.checkSize(int64(size))
	in.Spend(2 * commandCost * (states + runes))
	compiled, err := regexp.Compile(translated)
	refuse(err)
	longest, differs := preference(tree)
	if longest {
		compiled.Longest()
	}
	re := &Regexp{in, compiled, 24 + 8*states, differs}
	in.parsed.reserve(in, size)
	in.parsed.regexps[key] = re
	return re
}

// regexpSize estimates, with repeats expanded, the number of states that a search is in at once, and counts the
// characters and range ends of the pattern.
func regexpSize(tree *syntax.Regexp) (states, runes int) {
	states = 1
	runes = len(tree.Rune)
	if tree.Op == syntax.OpLiteral {
		states += runes / 8
	}
	for _, sub := range tree.Sub {
		s, r := regexpSize(sub)
		states, runes = states+s, runes+r
	}
	if tree.Op == syntax.OpRepeat {
		times := max(tree.Min, tree.Max, 1)
		return states * times, runes * times
	}
	return states, runes
}

func (re *Regexp) spend(bytes int) {
	re.in.Spend(commandCost)
	re.in.spendProduct(bytes, re.byteCost)
}

// Matches reports whether the text holds a match.
func (re *Regexp) Matches(text string) bool {
	re.spend(len(text))
	return re.compiled.MatchString(text)
}

// Prefix returns the literal text with which every match begins.
func (re *Regexp) Prefix() string {
	prefix, _ := re.compiled.LiteralPrefix()
	return prefix
}

// find gives the offsets of the groups of the first match. A search may read to the end of the text or stop at once, and
// only one through an io.RuneReader shows how far it reads.
func (re *Regexp) find(text string) []int {
	re.in.Spend(3 * commandCost)
	return re.compiled.FindReaderSubmatchIndex(meteredReader{strings.NewReader(text), re})
}

type meteredReader struct {
	text *strings.Reader
	re   *Regexp
}

func (r meteredReader) ReadRune() (rune, int, error) {
	r.re.in.Spend(2 * r.re.byteCost)
	return r.text.ReadRune()
}

// withFlags puts the options of a command into its pattern.
func withFlags(pattern string, options switches) string {
	if options.has("-nocase") {
		return "(?si)" + pattern
	}
	return "(?s)" + pattern
}
