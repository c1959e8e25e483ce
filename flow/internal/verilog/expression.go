package verilog

import (
	"math/big"
	"strconv"
	"strings"

	"dualplace/internal/lex"
	"dualplace/lefdef"
)

func (p *parser) expression() span {
	start := len(p.current.terms)
	p.operand(0)
	return span{int32(start), int32(len(p.current.terms))}
}

// expressionAt reads an expression that a rule of grammar.go skipped. One of the characters in ends must follow it.
func (p *parser) expressionAt(offset int, ends string) (terms span) {
	p.readAt(offset, func() {
		terms = p.expression()
		if !strings.Contains(ends, p.Text) {
			p.Expected(lex.Quote(ends[:1]))
		}
	})
	return terms
}

// readAt runs read on the tokens from offset on, and then returns to the current token.
func (p *parser) readAt(offset int, read func()) {
	outer := p.Scanner
	p.Scanner = p.scannerAt(offset)
	read()
	if fault := p.Err(); fault != nil {
		outer.Fail(fault)
	}
	p.Scanner = outer
}

// wholeSignal adds an expression that is all bits of the named signal.
func (p *parser) wholeSignal(name string) span {
	p.current.terms = append(p.current.terms, term{signal: p.signalNumber(name)})
	return span{int32(len(p.current.terms) - 1), int32(len(p.current.terms))}
}

func (p *parser) operand(depth int) {
	switch {
	case depth > maxDepth:
		p.Failf(p.Offset, "found brackets more than %d deep, expected them within that limit", maxDepth)
	case p.Kind == lex.Word:
		p.reference()
	case p.Kind == lex.Numeral:
		p.numeral(depth)
	case p.accept("{"):
		for more := true; more; more = p.accept(",") {
			p.operand(depth + 1)
		}
		p.endList("}")
	case p.Accept(lex.Open):
		p.operand(depth + 1)
		p.Expect(lex.Close)
	default:
		p.Expected(`a net, a constant or "{"`)
	}
}

func (p *parser) reference() {
	name := p.Next()
	t := term{signal: p.signalNumber(plainName(name.Text))}
	if p.accept("[") {
		t.kind = sliceTerm
		t.bitRange, _ = p.bitRange()
		p.inferBusRange(t, name)
	}
	p.current.terms = append(p.current.terms, t)
}

// inferBusRange widens an undeclared bus to cover a part-select of it, as OpenROAD in effect does.
func (p *parser) inferBusRange(t term, name lex.Token) {
	s := &p.current.signals[t.signal]
	if s.declared {
		return
	}
	if !s.bus {
		s.bus, s.bitRange = true, t.bitRange
	}
	s.bitRange = bitRange{max(s.left, s.right, t.left, t.right), min(s.left, s.right, t.left, t.right)}
	p.checkWidth(s.width(), name.Offset)
}

// numeral reads a constant, or the count of a repeat such as {4{a}}.
func (p *parser) numeral(depth int) {
	token := p.Next()
	width, bits, ok := parseConstant(token.Text)
	switch {
	case !ok:
		p.ExpectedAt(token.Offset, "a constant such as 1'b0 or 8'hff")
	case p.Text == "{" && depth > 0:
		start := len(p.current.terms)
		p.operand(depth + 1)
		p.replicate(start, bits, token.Offset)
	case p.checkWidth(width, token.Offset):
		p.constant(width, bits)
	}
}

// replicate repeats, count times, the terms from index start to the end.
func (p *parser) replicate(start int, count *big.Int, offset int) {
	once := p.current.terms[start:]
	if count.Cmp(big.NewInt(maxWidth)) > 0 || !p.all.spend(len(once)*int(count.Int64())) {
		p.Failf(offset, "found %.40s repeats, expected a bus within the limit of %d bits", count.String(), maxWidth)
		return
	}
	p.current.terms = p.current.terms[:start]
	for range count.Int64() {
		p.current.terms = append(p.current.terms, once...)
	}
}

// constants are the nets that OpenROAD makes in each module for constant 0 and constant 1.
var constants = [2]signal{{name: "zero_", use: lefdef.Ground}, {name: "one_", use: lefdef.Power}}

// constant adds the terms of a constant, one for each run of equal bits.
func (p *parser) constant(width int, bits *big.Int) {
	for end := width; end > 0; {
		bit := bits.Bit(end - 1)
		start := min(end-1, bits.BitLen())
		for start > 0 && bits.Bit(start-1) == bit {
			start--
		}
		number := p.signalNumber(constants[bit].name)
		p.current.signals[number].use = constants[bit].use
		p.current.terms = append(p.current.terms, term{number, bitRange{int32(end - 1), int32(start)}, constantRun})
		end = start
	}
}

var (
	bases = map[byte]int{'b': 2, 'o': 8, 'd': 10, 'h': 16}
	// plainDigits takes unknown bits for zeros, as OpenROAD does.
	plainDigits = strings.NewReplacer("_", "", "x", "0", "z", "0", "?", "0", " ", "", "\t", "", "\r", "", "\n", "")
)

func parseConstant(text string) (width int, bits *big.Int, ok bool) {
	const unsizedWidth = 32
	size, digits, based := strings.Cut(plainDigits.Replace(strings.ToLower(text)), "'")
	if !based {
		size, digits = "", size
	}
	width, base := unsizedWidth, 10
	digits = strings.TrimPrefix(digits, "s")
	if digits != "" && bases[digits[0]] != 0 {
		base, digits = bases[digits[0]], digits[1:]
	}
	if size != "" {
		width, _ = strconv.Atoi(size) // Too many digits give the largest int.
	}
	bits, ok = new(big.Int).SetString(digits, base)
	return width, bits, ok && width > 0
}
