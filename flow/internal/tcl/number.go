package tcl

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"dualplace/internal/lex"
	"dualplace/internal/num"
)

type valueKind uint8

const (
	textValue valueKind = iota
	integerValue
	realValue
)

// value is an operand of an expression. A number has text only if it was read from one.
type value struct {
	kind    valueKind
	text    string
	integer int64
	real    float64
}

func integerOf(i int64) value { return value{kind: integerValue, integer: i, real: float64(i)} }
func realOf(f float64) value  { return value{kind: realValue, real: f} }

func truthOf(b bool) value {
	if b {
		return integerOf(1)
	}
	return integerOf(0)
}

// Boolean is "1" or "0".
func Boolean(b bool) string { return truthOf(b).String() }

// maxNumberBytes keeps long lists from being looked at as numbers.
const maxNumberBytes = 400

// parseValue reads a number if the text is one. As in Tcl 8, a leading zero makes an integer octal.
func parseValue(text string) (v value) {
	if len(text) > maxNumberBytes {
		return value{text: text}
	}
	trimmed := strings.Trim(text, whitespace)
	unsigned := strings.TrimLeft(trimmed, "+-")
	if unsigned == "" || !strings.ContainsAny(unsigned[:1], "0123456789.iI") || strings.ContainsAny(unsigned, "_pP") {
		return value{text: text}
	}
	i, err := strconv.ParseInt(trimmed, 0, 64)
	if err == nil {
		v = integerOf(i)
	} else if errors.Is(err, strconv.ErrRange) || strings.ContainsAny(unsigned, ".eEiI") {
		if f, err := strconv.ParseFloat(trimmed, 64); err == nil || errors.Is(err, strconv.ErrRange) {
			v = realOf(f)
		}
	}
	v.text = text
	return v
}

// Number reads an integer or a real.
func Number(text string) (number float64, ok bool) {
	v := parseValue(text)
	return v.real, v.kind != textValue
}

// Real prints a number as Tcl does: with the fewest digits that give it back, and never as an integer.
func Real(f float64) string {
	switch size := math.Abs(f); {
	case math.IsInf(f, 0):
		return strings.TrimPrefix(strconv.FormatFloat(f, 'g', -1, 64), "+")
	case size >= 1e17 || size < 1e-4 && f != 0:
		return strings.Replace(strconv.FormatFloat(f, 'e', -1, 64), "e-0", "e-", 1)
	case f == math.Trunc(f):
		return strconv.FormatFloat(f, 'f', -1, 64) + ".0"
	}
	return strconv.FormatFloat(f, 'f', -1, 64)
}

func (v value) String() string {
	switch {
	case v.kind == textValue || v.text != "":
		return v.text
	case v.kind == integerValue:
		return strconv.FormatInt(v.integer, 10)
	}
	return Real(v.real)
}

// parse is parseValue that counts its work.
func (in *Interp) parse(text string) value {
	// strconv may take a much slower algorithm for a real that is long or has an extreme exponent.
	const quickDigits, slowCost = 26, 150 * commandCost
	v := parseValue(text)
	switch size := math.Abs(v.real); {
	case v.kind != realValue:
		in.Spend(commandCost/8 + 8*min(len(text), maxNumberBytes))
	case !strings.ContainsAny(text, ".eEiI"):
		in.refusef(overflowMessage)
	case len(text) > quickDigits || size > 1e300 || size < 1e-300 && strings.ContainsAny(text, "eE"):
		in.Spend(slowCost)
	default:
		in.Spend(commandCost)
	}
	return v
}

// Number is the function Number, with its work counted.
func (in *Interp) Number(text string) (number float64, ok bool) {
	v := in.parse(text)
	return v.real, v.kind != textValue
}

// exponentCost is the work of the algorithms that take a step for each power of two in a real.
func exponentCost(f float64) int {
	_, exponent := math.Frexp(f)
	return 64 * num.Abs(exponent)
}

// numeric fails unless the value is a number, and drops the text that it was read from.
func (in *Interp) numeric(v value) value {
	if v.kind == textValue {
		in.Failf("expected a number but got %s", lex.Quote(v.text))
	}
	v.text = ""
	return v
}

// requireInteger fails unless the value is an integer.
func (in *Interp) requireInteger(v value) int64 {
	if v.kind != integerValue {
		in.Failf("expected integer but got %s", lex.Quote(v.String()))
	}
	return v.integer
}

// integer parses a count or an index. The result is clamped, so that sums of a few cannot overflow.
func (in *Interp) integer(text string) int {
	const limit = 1 << 29
	return int(min(max(in.requireInteger(in.parse(text)), -limit), limit))
}

func (in *Interp) real(text string) float64 { return in.numeric(in.parse(text)).real }

func (in *Interp) sum(a, b string) string {
	return in.arithmetic("+", integerOf(in.requireInteger(in.parse(a))), integerOf(in.requireInteger(in.parse(b)))).String()
}

// parseTruth reads a Tcl Boolean: a number, or an unambiguous prefix of true, false, yes, no, on or off.
func parseTruth(v value) (truth, ok bool) {
	if v.kind != textValue {
		return v.real != 0, true
	}
	if v.text == "" || len(v.text) > len("false") || strings.EqualFold(v.text, "o") {
		return false, false
	}
	for i, word := range []string{"false", "true", "no", "yes", "off", "on"} {
		if strings.HasPrefix(word, strings.ToLower(v.text)) {
			return i%2 == 1, true
		}
	}
	return false, false
}

func (in *Interp) truth(v value) bool {
	truth, ok := parseTruth(v)
	if !ok && in.code == codeOK {
		in.Failf("expected boolean value but got %s", lex.Quote(v.text))
	}
	return truth
}

// index reads the forms 3, end, end-1 and 1+2.
func (in *Interp) index(text string, length int) int {
	if rest, fromEnd := strings.CutPrefix(text, "end"); fromEnd {
		if rest == "" {
			return length - 1
		}
		return length - 1 + in.integer(rest)
	}
	if i := strings.LastIndexAny(text, "+-"); i > 0 {
		return in.integer(text[:i]) + in.integer(text[i:])
	}
	return in.integer(text)
}

// span turns a first and a last index into the bounds of a slice.
func (in *Interp) span(first, last string, length int) (from, to int) {
	from = min(max(in.index(first, length), 0), length)
	return from, min(max(in.index(last, length)+1, from), length)
}
