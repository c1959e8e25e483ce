package tcl

import (
	"math"
	"slices"
	"strings"

	"dualplace/internal/lex"
)

// term is a compiled part of an expression. Calling it computes its value.
type term func() value

type expression struct {
	compute term
	size    int
}

func (in *Interp) compute(text string) value {
	e := in.parsed.expression(in, text)
	in.Spend(e.size)
	in.Hold(e.size)
	defer in.Release(e.size)
	return e.compute()
}

func (in *Interp) expr(text string) string {
	v := in.compute(text)
	if v.kind != textValue {
		in.Spend(commandCost / 2)
		v.text = ""
	}
	return v.String()
}

// evalCondition evaluates the condition of an if or a loop. It is false if a command in it ends with a code other than
// codeOK.
func (in *Interp) evalCondition(text string) bool {
	return in.truth(in.compute(text)) && in.code == codeOK
}

// binaryOperators lists longer operators before their prefixes, so that the first match is the right one.
var binaryOperators = []struct {
	text       string
	precedence int
}{
	{"**", 12}, {"*", 11}, {"/", 11}, {"%", 11}, {"+", 10}, {"-", 10}, {"<<", 9}, {">>", 9},
	{"<=", 8}, {">=", 8}, {"<", 8}, {">", 8}, {"==", 7}, {"!=", 7}, {"eq", 7}, {"ne", 7}, {"in", 7}, {"ni", 7},
	{"&&", 3}, {"||", 2}, {"&", 6}, {"^", 5}, {"|", 4},
}

type expressionParser struct{ parser }

func parseExpression(in *Interp, text string) expression {
	p := expressionParser{parser{in: in, text: text}}
	compute := p.conditional()
	if p.more() {
		p.expected("an operator")
	}
	return expression{compute, p.size}
}

func (p *expressionParser) expected(what string) {
	found := "its end"
	if p.more() {
		found = lex.Quote(p.text[p.offset:])
	}
	p.in.Failf("in the expression %s, found %s, expected %s", lex.Quote(p.text), found, what)
}

func (p *expressionParser) skipSpace() {
	for p.skipBlanks(); p.accept("\n"); {
		p.skipBlanks()
	}
}

func (p *expressionParser) require(text string) {
	if !p.accept(text) {
		p.expected(lex.Quote(text))
	}
	p.skipSpace()
}

func (p *expressionParser) conditional() term {
	in := p.in
	in.enter()
	defer func() { in.depth-- }()
	condition := p.binary(0)
	if !p.accept("?") {
		return condition
	}
	yes := p.conditional()
	p.require(":")
	no := p.conditional()
	return func() value {
		if in.truth(condition()) {
			return yes()
		}
		return no()
	}
}

// binary parses operands joined by operators of at least this precedence.
func (p *expressionParser) binary(minPrecedence int) term {
	in := p.in
	defer func(depth int) { in.depth = depth }(in.depth)
	left := p.unary()
	for {
		operator, precedence := "", -1
		for _, candidate := range binaryOperators {
			if p.hasPrefix(candidate.text) {
				operator, precedence = candidate.text, candidate.precedence
				break
			}
		}
		if precedence < minPrecedence {
			return left
		}
		in.enter() // Each operator nests what came before it.
		p.offset += len(operator)
		if operator != "**" {
			precedence++
		}
		left = in.combine(operator, left, p.binary(precedence))
	}
}

// combine makes the term of a binary operator. && and || evaluate their right side only if needed.
func (in *Interp) combine(operator string, left, right term) term {
	switch operator {
	case "&&":
		return func() value { return truthOf(in.truth(left()) && in.truth(right())) }
	case "||":
		return func() value { return truthOf(in.truth(left()) || in.truth(right())) }
	}
	mayBeLoopTest := slices.Contains([]string{"<", "<=", ">", ">=", "!="}, operator)
	return func() value {
		a := left()
		in.Hold(len(a.text))
		defer in.Release(len(a.text))
		b := right()
		if mayBeLoopTest && a.kind == integerValue && b.kind == integerValue {
			in.loopGap = math.Abs(a.real - b.real)
		}
		return in.applyBinary(operator, a, b)
	}
}

func (p *expressionParser) unary() term {
	p.countNode()
	p.skipSpace()
	defer p.skipSpace()
	if !p.more() {
		p.expected("an operand")
	}
	in, c := p.in, p.text[p.offset]
	switch c {
	case '-', '+', '!', '~':
		p.offset++
		in.enter()
		operand := p.unary()
		in.depth--
		return func() value { return in.applyUnary(c, operand()) }
	case '(':
		p.offset++
		inner := p.conditional()
		p.require(")")
		return inner
	case '{':
		return literal(in.parse(p.braced()))
	case '"':
		return in.substituted(p.quoted())
	case '$', '[':
		return in.substituted([]part{p.substitution()})
	}
	return p.bareword()
}

func literal(v value) term { return func() value { return v } }

func (in *Interp) substituted(parts []part) term {
	return func() value {
		if in.code != codeOK {
			return value{}
		}
		in.enter()
		text := in.substitute(parts)
		in.depth--
		return in.parse(text)
	}
}

// bareword parses a number, a truth value or a call.
func (p *expressionParser) bareword() term {
	start := p.offset
	for p.more() && (isNameByte(p.text[p.offset]) || p.text[p.offset] == '.' || p.seesExponentSign(start)) {
		p.offset++
	}
	word := p.text[start:p.offset]
	p.skipSpace()
	if word != "" && p.accept("(") {
		return p.call(word)
	}
	v := p.in.parse(word)
	if _, ok := parseTruth(v); !ok {
		p.offset = start
		p.expected("a number, a $variable or a quoted string")
	}
	return literal(v)
}

func (p *expressionParser) seesExponentSign(start int) bool {
	if !p.hasPrefix("+") && !p.hasPrefix("-") {
		return false
	}
	mantissa := strings.TrimRight(p.text[start:p.offset], "eE")
	return mantissa != "" && start+len(mantissa) == p.offset-1 && strings.Trim(mantissa, "0123456789.") == ""
}

func (p *expressionParser) call(name string) term {
	var operands []term
	for p.skipSpace(); !p.accept(")"); {
		if len(operands) > 0 {
			p.require(",")
		}
		operands = append(operands, p.conditional())
	}
	in := p.in
	return func() value {
		args := make([]value, len(operands))
		for i, operand := range operands {
			args[i] = operand()
			if name == "bool" {
				args[i] = truthOf(in.truth(args[i]))
			}
			args[i] = in.numeric(args[i])
		}
		return in.function(name, args)
	}
}
