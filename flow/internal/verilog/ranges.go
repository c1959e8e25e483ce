package verilog

import (
	"math"
	"strconv"
	"strings"

	"dualplace/internal/lex"
)

// bitRange reads a range or an index, from after its "[" to after its "]". An index is a range of one bit.
func (p *parser) bitRange() (r bitRange, isIndex bool) {
	start := p.Offset
	if r, isIndex, ok := p.plainRange(); ok {
		return r, isIndex
	}
	p.MoveTo(start)
	// A macro stands for its text, which may be a part of an expression or a whole range.
	var text strings.Builder
	for p.Text != "]" && p.Err() == nil {
		switch {
		case strings.HasPrefix(p.Text, "`"):
			expanded, known := p.directives.expansions[p.Offset]
			if !known {
				p.Failf(p.Offset, "found %s, expected a macro that is defined before this, has no arguments and does not contain itself; "+
					"name the file with its `define first", lex.Quote(p.Text))
			}
			text.WriteString(expanded)
		case p.Kind == lex.Numeral || p.Kind == lex.Mark || p.Kind == lex.Open || p.Kind == lex.Close:
			text.WriteString(p.Text)
		default:
			p.Expected("a number")
		}
		if text.Len() > maxExpansion {
			p.Failf(start, "found a range of more than %d bytes, expected one within that limit", maxExpansion)
		}
		text.WriteByte(' ')
		p.Advance()
	}
	r, ok := evaluateRange(text.String())
	if !ok {
		p.Failf(start, "found %s, expected an index or a range of whole numbers, with + - * / %% and parentheses",
			lex.Quote(strings.TrimSpace(text.String())))
	}
	p.expect("]")
	return r, !strings.Contains(text.String(), ":")
}

// declaredRange reads the range of a bus or an array. A single number is refused: SystemVerilog takes that for a count.
func (p *parser) declaredRange() bitRange {
	start := p.Offset
	r, isIndex := p.bitRange()
	if isIndex {
		p.Failf(start, "found one number, expected a range such as [3:0]")
	}
	return r
}

// plainRange reads the usual forms, such as 3] and 7:0], quickly.
func (p *parser) plainRange() (r bitRange, isIndex, ok bool) {
	left, err := strconv.ParseInt(p.Next().Text, 10, 32)
	right := left
	isIndex = !p.accept(":")
	if err == nil && !isIndex {
		right, err = strconv.ParseInt(p.Next().Text, 10, 32)
	}
	return bitRange{int32(left), int32(right)}, isIndex, err == nil && p.accept("]")
}

// rangeAt reads a range that a grammar stepped over.
func (p *parser) rangeAt(offset int) (r bitRange) {
	p.readAt(offset, func() { r = p.declaredRange() })
	return r
}

// arithmetic evaluates a constant expression that has no macros left.
type arithmetic struct{ *lex.Scanner }

func evaluateRange(text string) (r bitRange, ok bool) {
	a := arithmetic{lex.NewSplitting(text, 0, newDirectives(&file{}, map[string]string{}).split)}
	r.left = int32(a.sum(0))
	r.right = r.left
	if a.Text == ":" {
		a.Advance()
		r.right = int32(a.sum(0))
	}
	return r, a.Kind == lex.EOF && a.Err() == nil
}

func (a arithmetic) sum(depth int) int64 {
	value := a.product(depth)
	for a.Text == "+" || a.Text == "-" {
		// The operand takes the operator as its sign.
		value = a.bounded(value + a.product(depth))
	}
	return value
}

func (a arithmetic) product(depth int) int64 {
	value := a.operand(depth)
	for a.Text == "*" || a.Text == "/" || a.Text == "%" {
		operator := a.Next().Text
		switch operand := a.operand(depth); {
		case operator == "*":
			value = a.bounded(value * operand)
		case operand == 0:
			a.Expected("a divisor")
		case operator == "/":
			value /= operand
		default:
			value %= operand
		}
	}
	return value
}

func (a arithmetic) operand(depth int) int64 {
	switch token := a.Next(); {
	case depth > maxDepth:
	case token.Text == "+":
		return a.operand(depth + 1)
	case token.Text == "-":
		return -a.operand(depth + 1)
	case token.Kind == lex.Open:
		value := a.sum(depth + 1)
		a.Expect(lex.Close)
		return value
	case token.Kind == lex.Numeral:
		if _, bits, ok := parseConstant(token.Text); ok && bits.IsInt64() {
			return a.bounded(bits.Int64())
		}
	}
	a.Expected("a number")
	return 0
}

func (a arithmetic) bounded(value int64) int64 {
	if value < -math.MaxInt32 || value > math.MaxInt32 {
		a.Expected("a smaller number")
		return 0
	}
	return value
}
