package tcl

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

func stringCommands() commandTable {
	converting := func(convert func(string) string) *definition {
		return define("string", func(_ *Interp, args []string) string { return convert(args[0]) }).withByteCost(caseCost)
	}
	trimming := func(trim func(text, cutset string) string) *definition {
		return define("string ?chars?", func(in *Interp, args []string) string {
			cutset := argOr(args, 1, whitespace+"\x00")
			in.spendProduct(len(args[0]), 4+len(cutset)/4)
			return trim(args[0], cutset)
		})
	}
	const comparing = "?-nocase? ?-length int? string1 string2"
	return commandTable{"string": ensemble("string", commandTable{
		"length":  converting(func(text string) string { return strconv.Itoa(utf8.RuneCountInString(text)) }).withByteCost(2),
		"tolower": converting(strings.ToLower),
		"toupper": converting(strings.ToUpper),
		"totitle": converting(func(text string) string {
			return strings.ToUpper(text[:runeSize(text)]) + strings.ToLower(text[runeSize(text):])
		}),
		"reverse": converting(func(text string) string {
			runes := []rune(text)
			slices.Reverse(runes)
			return string(runes)
		}).withByteCost(24),
		"trim":      trimming(strings.Trim),
		"trimleft":  trimming(strings.TrimLeft),
		"trimright": trimming(strings.TrimRight),
		"cat":       define("?string ...?", func(in *Interp, args []string) string { return in.concatenate(args...) }),
		"index":     define("string charIndex", func(in *Interp, args []string) string { return in.substring(args[0], args[1], args[1]) }),
		"range":     define("string first last", func(in *Interp, args []string) string { return in.substring(args[0], args[1], args[2]) }),
		"replace":   define("string first last ?string?", (*Interp).replaceRange),
		"first":     define("needleString haystackString ?startIndex?", (*Interp).findFirst),
		"last":      define("needleString haystackString ?lastIndex?", (*Interp).findLast),
		"compare":   define(comparing, func(in *Interp, args []string) string { return strconv.Itoa(in.compareStrings(args)) }),
		"equal":     define(comparing, func(in *Interp, args []string) string { return Boolean(in.compareStrings(args) == 0) }),
		"map":       define("?-nocase? charMap string", (*Interp).mapString),
		"is":        define("class ?-strict? string", (*Interp).isOfClass).withByteCost(caseCost),
		"match": define("?-nocase? pattern string", func(in *Interp, args []string) string {
			options, args := in.parseSwitches(args, 2, "-nocase", "")
			return Boolean(in.match(args[0], args[1], options.has("-nocase")))
		}),
		"repeat": define("string count", func(in *Interp, args []string) string {
			count := max(in.integer(args[1]), 0)
			in.checkSize(int64(count) * int64(len(args[0])))
			in.spendProduct(count, len(args[0]))
			return strings.Repeat(args[0], count)
		}),
	})}
}

// byteOffset is where the character with this index starts.
func byteOffset(text string, index int) int {
	for offset := range text {
		index--
		if index < 0 {
			return offset
		}
	}
	return len(text)
}

func (in *Interp) byteSpan(text, first, last string) (from, to int) {
	in.Spend(4 * len(text))
	from, to = in.span(first, last, utf8.RuneCountInString(text))
	return byteOffset(text, from), byteOffset(text, to)
}

func (in *Interp) substring(text, first, last string) string {
	from, to := in.byteSpan(text, first, last)
	return strings.Clone(text[from:to]) // A slice would keep the whole text in memory, uncounted by Hold.
}

func (in *Interp) replaceRange(args []string) string {
	from, to := in.byteSpan(args[0], args[1], args[2])
	if from == to {
		return args[0]
	}
	return in.concatenate(args[0][:from], argOr(args, 3, ""), args[0][to:])
}

func (in *Interp) findFirst(args []string) string {
	from, _ := in.byteSpan(args[1], argOr(args, 2, "0"), "end")
	at := strings.Index(args[1][from:], args[0])
	if at < 0 || args[0] == "" {
		return "-1"
	}
	return strconv.Itoa(utf8.RuneCountInString(args[1][:from+at]))
}

func (in *Interp) findLast(args []string) string {
	_, to := in.byteSpan(args[1], "0", argOr(args, 2, "end"))
	at := strings.LastIndex(args[1][:to], args[0])
	if at < 0 || args[0] == "" {
		return "-1"
	}
	return strconv.Itoa(utf8.RuneCountInString(args[1][:at]))
}

func (in *Interp) compareStrings(args []string) int {
	options, args := in.parseSwitches(args, 2, "-nocase", "-length")
	a, b := args[0], args[1]
	if length := in.integer(cmp.Or(options["-length"], "-1")); length >= 0 {
		a, b = a[:byteOffset(a, length)], b[:byteOffset(b, length)]
	}
	return in.ordering(options)(a, b)
}

func (in *Interp) mapString(args []string) string {
	options, args := in.parseSwitches(args, 2, "-nocase", "")
	pairs := in.pairs(args[0])
	text := args[1]
	nocase := options.has("-nocase")
	in.spendProduct(len(text), 8*len(pairs)+len(args[0]))
	var out strings.Builder
	for text != "" {
		length := runeSize(text)
		replacement := text[:length]
		for pair := range slices.Chunk(pairs, 2) {
			head := text[:min(len(pair[0]), len(text))]
			if head != "" && (head == pair[0] || nocase && strings.EqualFold(head, pair[0])) {
				length = len(head)
				replacement = pair[1]
				break
			}
		}
		in.write(&out, replacement)
		text = text[length:]
	}
	return out.String()
}

var characterClasses = map[string]func(rune) bool{
	"alpha": unicode.IsLetter, "digit": unicode.IsDigit, "lower": unicode.IsLower, "upper": unicode.IsUpper,
	"space": unicode.IsSpace, "punct": unicode.IsPunct,
	"alnum":    func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) },
	"wordchar": func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' },
	"xdigit":   func(r rune) bool { return unicode.Is(unicode.ASCII_Hex_Digit, r) },
	"ascii":    func(r rune) bool { return r <= unicode.MaxASCII },
}

func (in *Interp) isOfClass(args []string) string {
	class := in.completeWord(args[0], "class", "alnum", "alpha", "ascii", "boolean", "digit", "double", "entier", "false",
		"integer", "list", "lower", "punct", "space", "true", "upper", "wideinteger", "wordchar", "xdigit")
	options, args := in.parseSwitches(args[1:], 1, "-strict", "")
	text := args[0]
	if text == "" {
		return Boolean(!options.has("-strict") || class == "list")
	}
	switch v := in.parse(text); class {
	case "integer":
		return Boolean(v.kind == integerValue && math.Abs(v.real) <= math.MaxUint32)
	case "wideinteger", "entier":
		return Boolean(v.kind == integerValue)
	case "double":
		return Boolean(v.kind != textValue)
	case "list":
		return Boolean(in.isList(text))
	case "boolean", "true", "false":
		truth, ok := parseTruth(v)
		ok = ok && (v.kind == textValue || text == "0" || text == "1")
		return Boolean(ok && (class == "boolean" || truth == (class == "true")))
	}
	return Boolean(!strings.ContainsFunc(text, func(r rune) bool { return !characterClasses[class](r) }))
}
