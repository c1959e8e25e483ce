package tcl

import (
	"regexp"
	"regexp/syntax"
	"strings"

	"dualplace/internal/lex"
)

// wordBoundaries are Tcl's spellings of what Go writes as \b and \B. The first pair keeps an escaped backslash whole.
var wordBoundaries = strings.NewReplacer(`\\`, `\\`, `\y`, `\b`, `\m`, `\b`, `\M`, `\b`, `\Y`, `\B`, `\Z`, `\z`)

// Regexp is a regular expression that counts its work.
type Regexp struct {
	in       *Interp
	compiled *regexp.Regexp
	// byteCost is the work for each byte that is searched.
	byteCost int
}

// Regexp compiles a regular expression. Go's engine takes linear time, and so has no back references or lookahead.
func (in *Interp) Regexp(pattern string) *Regexp {
	in.Spend(len(pattern))
	if re := in.parsed.regexps[pattern]; re != nil {
		return re
	}
	refuse := func(err error) {
		if err != nil {
			in.Failf("cannot use the regular expression %s (%v); back references and lookahead are not supported", lex.Quote(pattern), err)
		}
	}
	in.checkSize(int64(entrySize * len(pattern)))
	in.Spend(2 * commandCost * (len(pattern) + 32))
	translated := wordBoundaries.Replace(pattern)
	tree, err := syntax.Parse(translated, syntax.Perl)
	refuse(err)
	states, runes := regexpSize(tree)
	size := entrySize*(states+32) + headerSize*runes
	in.checkSize(int64(size))
	in.Spend(2 * commandCost * (states + runes))
	compiled, err := regexp.Compile(translated)
	refuse(err)
	re := &Regexp{in, compiled, 24 + 8*states}
	in.parsed.reserve(in, size)
	in.parsed.regexps[pattern] = re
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

// spendForAllMatches counts the work of finding all matches, by a trial run. Each search may read to the end of the
// text. Only a search through an io.RuneReader shows how far it reads, and can be stopped.
func (re *Regexp) spendForAllMatches(text string) {
	for text != "" {
		re.in.Spend(3 * commandCost)
		match := re.compiled.FindReaderIndex(meteredReader{strings.NewReader(text), re})
		if match == nil {
			return
		}
		text = text[max(match[1], runeSize(text)):]
	}
}

type meteredReader struct {
	text *strings.Reader
	re   *Regexp
}

func (r meteredReader) ReadRune() (rune, int, error) {
	r.re.in.Spend(2 * r.re.byteCost)
	return r.text.ReadRune()
}

func (in *Interp) compileRegexp(pattern string, options switches) *Regexp {
	flags := "(?s)"
	if options.has("-line") {
		flags = "(?m)"
	}
	if options.has("-nocase") {
		flags += "(?i)"
	}
	return in.Regexp(flags + pattern)
}
