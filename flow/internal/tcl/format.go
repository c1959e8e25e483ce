package tcl

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"dualplace/internal/lex"
	"dualplace/internal/num"
)

func formatCommands() commandTable {
	return commandTable{
		"format": define("formatString ?arg ...?", (*Interp).format),
		"scan":   define("string format ?varName ...?", (*Interp).scan),
		// Constraints must not depend on when they are read, so the time is always 0. Files use it only to print banners.
		"clock": ensemble("clock", commandTable{
			"seconds": constant("0"), "milliseconds": constant("0"), "clicks": constant("0"), "format": constant(""),
		}),
	}
}

// conversion matches what follows a percent sign: position, flags, width, precision and letter.
var conversion = regexp.MustCompile(`^(?:(\d+)\$)?([-+ 0#]*)(\*|\d*)(\.\*|\.\d*)?l{0,2}([diuoxXbcsfeEgG%])`)

// differentInGo matches the fields that package fmt prints otherwise than Tcl: zeros after a prefix or to the right, a
// sign on an unsigned number, and a precision that leaves no digit.
var differentInGo = regexp.MustCompile(`^%([-+ #]*(#0|-0|0-|0#)|.*[+ ].*[uoxXb]$|.*\.-|.*\.0?[diuoxXb]$)`)

// maxFieldWidth limits a width or a precision, and so the text that one field can produce.
const maxFieldWidth = 100_000

func (in *Interp) format(args []string) string {
	rest := args[0]
	values := args[1:]
	used := 0
	next := func() string {
		if used < 0 || used >= len(values) {
			in.Failf("not enough arguments for all format specifiers")
		}
		used++
		return values[used-1]
	}
	size := func(text string) string {
		if text == "*" {
			text = next()
		}
		if n, err := strconv.Atoi(text); text != "" && (err != nil || num.Abs(n) > maxFieldWidth) {
			in.Failf("bad field width %s", lex.Quote(text))
		}
		return text
	}
	var out strings.Builder
	for {
		plain, after, found := strings.Cut(rest, "%")
		in.write(&out, plain)
		if !found {
			return out.String()
		}
		field := conversion.FindStringSubmatch(after)
		// With ll, Tcl prints a sign in any base.
		if field == nil || strings.Contains(field[0], "ll") && !strings.ContainsAny(field[5], "di") {
			in.refusef("bad or unsupported field specifier %s", lex.Quote("%"+after))
		}
		in.Spend(4*commandCost + 160*len(field[0]))
		rest = after[len(field[0]):]
		if field[5] == "%" {
			in.write(&out, "%")
			continue
		}
		if field[1] != "" {
			used = in.integer(field[1]) - 1
		}
		layout := "%" + field[2] + size(field[3])
		if field[4] != "" {
			layout += "." + size(field[4][1:])
		} else if strings.EqualFold(field[5], "g") {
			layout += ".6"
		}
		if differentInGo.MatchString(layout + field[5]) {
			in.refusef("the field specifier %s is not supported", lex.Quote(layout+field[5]))
		}
		formatted := in.formatField(layout, field[5], next())
		in.Spend(8 * len(formatted))
		in.write(&out, formatted)
	}
}

func (in *Interp) formatField(layout, letter, text string) string {
	switch letter {
	case "s":
		return fmt.Sprintf(layout+letter, text)
	case "c":
		return fmt.Sprintf(layout+letter, in.integer(text))
	case "d", "i":
		return fmt.Sprintf(layout+"d", in.requireInteger(in.parse(text)))
	case "u", "o", "x", "X", "b":
		return fmt.Sprintf(layout+strings.Replace(letter, "u", "d", 1), uint64(in.requireInteger(in.parse(text))))
	}
	number := in.real(text)
	in.Spend(exponentCost(number))
	return fmt.Sprintf(layout+letter, number)
}

var (
	// scanConversion matches a star, a width, and a letter or a set.
	scanConversion = regexp.MustCompile(`^%(\*?)(\d*)[lh]*([dxobcsfeg]|\[\^?\]?[^\]]*\])`)
	scanPatterns   = map[string]string{
		"d": `[-+]?\d+`, "x": `[-+]?(?:0[xX])?[[:xdigit:]]+`, "o": `[-+]?[0-7]+`, "b": `[-+]?[01]+`, "s": `\S+`, "c": `(?s:.)`,
	}
	scanBases = map[string]int{"d": 10, "x": 16, "o": 8, "b": 2}
)

func (in *Interp) scan(args []string) string {
	text := args[0]
	layout := args[1]
	names := args[2:]
	var values []string
	wanted, matching := 0, true
	for layout != "" {
		in.Spend(commandCost)
		field := scanConversion.FindStringSubmatch(layout)
		switch {
		case field != nil:
			var scanned string
			if matching {
				scanned, text, matching = in.scanField(text, field[2], field[3])
			}
			layout = layout[len(field[0]):]
			if field[1] == "" {
				wanted++
				if matching {
					values = append(values, scanned)
				}
			}
		case isSpace(layout[0]):
			text = strings.TrimLeft(text, whitespace)
			layout = layout[1:]
		case layout[0] == '%' && !strings.HasPrefix(layout, "%%"):
			in.refusef("bad or unsupported scan conversion %s", lex.Quote(layout))
		default:
			layout = strings.TrimPrefix(layout, "%")
			matching = matching && strings.HasPrefix(text, layout[:1])
			text = strings.TrimPrefix(text, layout[:1])
			layout = layout[1:]
		}
	}
	// Tcl tells a text that ends before the first field from one that does not match.
	ranOut := !matching && len(values) == 0 && text == ""
	switch {
	case ranOut && len(names) == 0:
		return ""
	case ranOut:
		return "-1"
	case len(names) == 0:
		return in.Join(append(values, make([]string, wanted-len(values))...))
	}
	if len(names) != wanted {
		in.Failf("different numbers of variable names and field specifiers")
	}
	for i, scanned := range values {
		in.Set(names[i], scanned)
	}
	return strconv.Itoa(len(values))
}

func (in *Interp) scanField(text, width, letter string) (scanned, rest string, ok bool) {
	pattern := cmp.Or(scanPatterns[letter], `[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`)
	if letter[0] == '[' {
		pattern = strings.ReplaceAll(letter, `\`, `\\`) + "+"
	} else if letter != "c" {
		text = strings.TrimLeft(text, whitespace)
	}
	window := text
	if width != "" {
		window = text[:byteOffset(text, in.integer(width))]
	}
	scanned = in.Regexp("^" + pattern).compiled.FindString(window)
	in.Spend(2*commandCost + 64*(len(scanned)+len(letter)))
	rest = text[len(scanned):]
	switch {
	case scanned == "":
		return "", rest, false
	case letter == "c":
		scanned = strconv.Itoa(int([]rune(scanned)[0]))
	case scanBases[letter] != 0:
		number, _ := strconv.ParseInt(strings.Replace(strings.ToLower(scanned), "0x", "", 1), scanBases[letter], 64) // Saturates.
		scanned = strconv.FormatInt(number, 10)
	case strings.ContainsAny(letter, "feg"):
		in.parse(scanned)                            // Only to count its work.
		number, _ := strconv.ParseFloat(scanned, 64) // Saturates.
		scanned = Real(number)
	}
	return scanned, rest, true
}
