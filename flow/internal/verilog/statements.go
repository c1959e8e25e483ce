package verilog

import (
	"strings"

	"dualplace/internal/lex"
)

// instances reads a statement such as NAND2 g1 (.A(a), .B(b), .Y(y)), g2 (b, c, z);
func (p *parser) instances() {
	first := p.Next()
	master := plainName(first.Text)
	// Yosys names its own gates $and, $_DFF_P_ and so on, and a module with parameters $paramod...
	if strings.HasPrefix(master, "$") && !strings.HasPrefix(master, "$paramod") {
		p.Fail(notSynthesised(first))
	}
	p.skipParameters()
	for more := true; more; more = p.accept(",") {
		offset := p.Offset
		name := p.name("an instance's name")
		p.instanceNames[name] = struct{}{}
		// The set has not grown if the name was in it already.
		if len(p.instanceNames) == len(p.current.instances) {
			p.Failf(offset, "found a second instance %s, expected each name once in a module", lex.Quote(name))
		}
		var array *bitRange
		if p.accept("[") {
			array = new(p.declaredRange())
			p.current.instanceNames = p.instanceNames
		}
		p.current.instances = append(p.current.instances, instance{name, master, p.connections(), offset, array})
	}
	p.Expect(lex.Semicolon)
}

// skipParameters skips a "#" and the parameters or the delay after it.
func (p *parser) skipParameters() {
	if !p.accept("#") {
		return
	}
	for depth := 0; p.Kind != lex.EOF; {
		switch p.Next().Kind {
		case lex.Open:
			depth++
		case lex.Close:
			depth--
		default:
		}
		if depth <= 0 {
			return
		}
	}
}

func (p *parser) connections() span {
	start := len(p.current.connections)
	p.Expect(lex.Open)
	named := p.Text == "."
	for more := p.Kind != lex.Close; more; more = p.accept(",") {
		var c connection
		switch {
		case named:
			c = p.namedConnection()
		case p.Text != "," && p.Kind != lex.Close:
			c.terms = p.expression()
		}
		p.current.connections = append(p.current.connections, c)
	}
	p.endList(")")
	return span{int32(start), int32(len(p.current.connections))}
}

func (p *parser) namedConnection() (c connection) {
	p.expect(".")
	c.port = p.name("a port's name")
	switch {
	case p.Text == "," || p.Kind == lex.Close:
		c.terms = p.wholeSignal(c.port)
	default:
		p.Expect(lex.Open)
		if p.Kind != lex.Close {
			c.terms = p.expression()
		}
		p.Expect(lex.Close)
	}
	return c
}

func (p *parser) assigns() {
	p.Advance()
	p.skipParameters()
	for more := true; more; more = p.accept(",") {
		offset := p.Offset
		left := p.expression()
		p.expect("=")
		p.current.assigns = append(p.current.assigns, assign{left, p.expression(), offset})
	}
	p.endList(";")
}

// tran reads a tran primitive as an assignment. Design Compiler joins two inout ports with it.
func (p *parser) tran() {
	offset := p.Next().Offset
	p.Accept(lex.Word)
	p.Expect(lex.Open)
	left := p.expression()
	p.expect(",")
	p.current.assigns = append(p.current.assigns, assign{left, p.expression(), offset})
	p.Expect(lex.Close)
	p.Expect(lex.Semicolon)
}
