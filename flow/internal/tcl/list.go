package tcl

import (
	"slices"
	"strings"

	"dualplace/internal/lex"
)

// List splits a list. The items are shared, and must not be changed.
func (in *Interp) List(text string) []string {
	items, found := in.lists.find(text)
	if found {
		return items
	}
	in.Spend(commandCost/4 + 8*len(text))
	for rest := strings.TrimLeft(text, whitespace); rest != ""; rest = strings.TrimLeft(rest, whitespace) {
		var item string
		item, rest = in.firstItem(rest)
		in.checkCount(len(items))
		items = append(items, item)
	}
	in.Spend(commandCost / 4 * len(items))
	items = slices.Clip(items)
	in.lists.add(text, items)
	return items
}

func (in *Interp) firstItem(text string) (item, rest string) {
	var end int
	switch text[0] {
	case '{':
		end = closingBrace(text, 0)
		if end < 0 {
			in.Failf("unmatched open brace in list %s", lex.Quote(text))
		}
		item = text[1:end]
	case '"':
		end = 1 + findUnescaped(text[1:], func(c byte) bool { return c == '"' })
		if end == len(text) {
			in.Failf("unmatched open quote in list %s", lex.Quote(text))
		}
		item = unescape(text[1:end])
	default:
		end = findUnescaped(text, isSpace)
		return unescape(text[:end]), text[end:]
	}
	rest = text[end+1:]
	if rest != "" && !isSpace(rest[0]) {
		in.Failf("list element in braces or quotes followed by %s instead of space", lex.Quote(rest))
	}
	return item, rest
}

func findUnescaped(text string, wanted func(byte) bool) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '\\' {
			i++
		} else if wanted(text[i]) {
			return i
		}
	}
	return len(text)
}

// pairs splits a list of keys and values.
func (in *Interp) pairs(text string) []string {
	items := in.List(text)
	if len(items)%2 != 0 {
		in.Failf("missing value to go with key %s", lex.Quote(items[len(items)-1]))
	}
	return items
}

// Join makes a list.
func (in *Interp) Join(items []string) string {
	var list strings.Builder
	for i, item := range items {
		if i > 0 {
			list.WriteByte(' ')
		}
		in.write(&list, in.quote(item, i == 0))
	}
	return list.String()
}

func (in *Interp) quote(item string, first bool) string {
	in.Spend(commandCost/4 + 16*len(item))
	return quoteItem(item, first)
}

// quoteItem chooses between no quoting, braces and backslashes as Tcl does, since scripts compare lists as text.
func quoteItem(item string, first bool) string {
	const needBraces = whitespace + `[$;\`
	if item == "" {
		return "{}"
	}
	comment := first && item[0] == '#'
	if !comment && !strings.ContainsAny(item, needBraces+`]"{}`) {
		return item
	}
	braced := "{" + item + "}"
	switch {
	case closingBrace(braced, 0) != len(braced)-1 || joinLines(item) != item:
		return escape(item, comment, needBraces+`]"{}`)
	case comment || item[0] == '{' || item[0] == '"' || strings.ContainsAny(item, needBraces):
		return braced
	}
	return escape(item, false, `]"`)
}

func escape(item string, comment bool, special string) string {
	var out strings.Builder
	if comment {
		out.WriteByte('\\')
	}
	for _, c := range []byte(item) {
		if strings.IndexByte(special, c) >= 0 {
			out.WriteByte('\\')
			if i := strings.IndexByte(controlCharacters, c); i >= 0 {
				c = controlLetters[i]
			}
		}
		out.WriteByte(c)
	}
	return out.String()
}

// Append appends to the list in a variable, and returns the list.
func (in *Interp) Append(name string, items ...string) string {
	v := in.scalar(name)
	if !v.isList {
		in.Set(name, in.Join(in.List(in.read(v))))
	}
	in.appendItems(v, items...)
	return v.text
}

func (in *Interp) appendItems(v *variable, items ...string) {
	for _, item := range items {
		first := v.text == ""
		if !first {
			in.extend(v, " ")
		}
		in.extend(v, in.quote(item, first))
	}
	v.isList = true
}

func (in *Interp) concat(args []string) string {
	var pieces []string
	for _, arg := range args {
		arg = strings.TrimLeft(arg, whitespace)
		piece := strings.TrimRight(arg, whitespace)
		if len(piece) < len(arg) && strings.HasSuffix(piece, `\`) {
			piece = arg[:len(piece)+1]
		}
		if piece != "" {
			pieces = append(pieces, piece)
		}
	}
	return in.join(pieces, " ")
}
