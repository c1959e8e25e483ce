package tcl

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"dualplace/internal/lex"
)

func regexpCommands() commandTable {
	return commandTable{
		"regexp": define("?-option ...? exp string ?matchVar? ?subMatchVar ...?", (*Interp).regexp),
		"regsub": define("?-option ...? exp string subSpec ?varName?", (*Interp).regsub),
	}
}

// findMatches gives, for each match, the offsets in text of its groups. As in Tcl, each search sees only the rest of the
// text, and may find an empty match where the last one ended. atEnd allows one more search when no text is left.
func (in *Interp) findMatches(pattern, text string, options switches, atEnd bool) (matches [][]int) {
	if options.has("-line") && strings.Contains(text, "\n") {
		in.refusef("-line is not supported for a text of several lines; split the text")
	}
	pattern = withFlags(pattern, options)
	start, _ := in.byteSpan(text, cmp.Or(options["-start"], "0"), "end")
	for {
		caret := "^"
		if start > 0 && text[start-1] != '\n' {
			caret = neverMatches
		}
		match := in.regexpWithCaret(pattern, caret).find(text[start:])
		if match == nil {
			return matches
		}
		for i := range match {
			if match[i] >= 0 {
				match[i] += start
			}
		}
		matches = append(matches, match)
		in.checkCount(len(matches) * len(match))
		start = match[1]
		if match[0] == match[1] {
			start += max(runeSize(text[start:]), 1)
		}
		if !options.has("-all") || start > len(text) || start == len(text) && !atEnd {
			return matches
		}
	}
}

// requireSameExtent refuses a pattern whose match may end elsewhere than in Tcl.
func (in *Interp) requireSameExtent(pattern string, options switches) {
	if in.Regexp(withFlags(pattern, options)).extentDiffers {
		in.refusef("cannot use the regular expression %s, whose first quantifier is lazy and a later one greedy; end it with $, or use one kind",
			lex.Quote(pattern))
	}
}

func group(text string, match []int, i int) string {
	if 2*i >= len(match) || match[2*i] < 0 {
		return ""
	}
	return text[match[2*i]:match[2*i+1]]
}

func (in *Interp) regexp(args []string) string {
	options, args := in.parseSwitches(args, 2, "-all -indices -inline -line -nocase", "-start")
	text := args[1]
	if len(args) > 2 || options.has("-inline") || options.has("-all") {
		in.requireSameExtent(args[0], options)
	}
	matches := in.findMatches(args[0], text, options, false)
	describe := func(match []int, i int) string {
		switch {
		case !options.has("-indices"):
			return group(text, match, i)
		case 2*i >= len(match) || match[2*i] < 0:
			return "-1 -1"
		}
		in.Spend(commandCost + 4*len(text))
		return fmt.Sprint(utf8.RuneCountInString(text[:match[2*i]]), utf8.RuneCountInString(text[:match[2*i+1]])-1)
	}
	if options.has("-inline") {
		var items []string
		for _, match := range matches {
			for i := range len(match) / 2 {
				items = append(items, describe(match, i))
			}
		}
		return in.Join(items)
	}
	if len(matches) > 0 {
		for i, name := range args[2:] {
			in.Set(name, describe(matches[len(matches)-1], i))
		}
	}
	return strconv.Itoa(len(matches))
}

func (in *Interp) regsub(args []string) string {
	options, args := in.parseSwitches(args, 3, "-all -line -nocase", "-start")
	text, replacement := args[1], args[2]
	in.requireSameExtent(args[0], options)
	matches := in.findMatches(args[0], text, options, args[0] != "")
	var out strings.Builder
	done := 0
	for _, match := range matches {
		in.write(&out, text[done:match[0]])
		for i := 0; i < len(replacement); i++ {
			piece := replacement[i : i+1]
			if piece == "&" {
				piece = group(text, match, 0)
			} else if piece == `\` && i+1 < len(replacement) && strings.IndexByte(`0123456789&\`, replacement[i+1]) >= 0 {
				i++
				piece = replacement[i : i+1]
				if piece != "&" && piece != `\` {
					piece = group(text, match, int(piece[0]-'0'))
				}
			}
			in.write(&out, piece)
		}
		done = match[1]
	}
	in.write(&out, text[done:])
	if len(args) == 3 {
		return out.String()
	}
	in.Set(args[3], out.String())
	return strconv.Itoa(len(matches))
}
