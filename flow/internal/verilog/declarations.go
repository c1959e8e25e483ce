package verilog

import (
	"strings"

	"dualplace/internal/lex"
	"dualplace/lefdef"
)

// signalNumber returns the number of a name in the current module, and adds it if it is new. A name that is never
// declared is a plain wire.
func (p *parser) signalNumber(name string) int32 {
	number, known := p.signalOf[name]
	if !known {
		number = int32(len(p.current.signals))
		p.current.signals = append(p.current.signals, signal{name: name})
		p.signalOf[name] = number
	}
	return number
}

// header reads a module's name and port list. A port with no direction of its own inherits that of the port before.
func (p *parser) header() {
	var inherited *declarationType
	for _, port := range headerRule.Parse(p.Scanner).Ports {
		if port.Outer != "" {
			var terms span
			if port.Inner != nil {
				terms = p.expressionAt(int(*port.Inner), ")")
			}
			p.current.ports = append(p.current.ports, connection{plainName(port.Outer), terms})
			continue
		}
		name := plainName(port.Name)
		if port.Kind != nil {
			inherited = port.Kind
		}
		if inherited != nil {
			p.declare(inherited, name, port.Pos.Offset)
		}
		p.current.ports = append(p.current.ports, connection{name, p.wholeSignal(name)})
	}
}

// wires reads a wire declaration. Scalar wires need no record, so their names are skipped. Buses are parsed by
// declarationRule of grammar.go.
func (p *parser) wires() {
	start := p.Next().Offset
	if p.Err() != nil {
		return
	}
	if p.Kind != lex.Word {
		p.MoveTo(start)
		p.Kind = lex.Reserved // Outside SystemVerilog, logic is a name like any other.
		p.declaration()
		return
	}
	for more := true; more; more = p.accept(",") {
		offset := p.Offset
		name := p.name("a wire's name")
		if p.accept("=") {
			p.current.assigns = append(p.current.assigns, assign{p.wholeSignal(name), p.expression(), offset})
		}
	}
	p.endList(";")
}

func (p *parser) endList(end string) {
	if !p.accept(end) {
		p.Expected(`"," or ` + lex.Quote(end))
	}
}

func (p *parser) declaration() {
	parsed := declarationRule.Parse(p.Scanner)
	for _, d := range parsed.Names {
		name := plainName(d.Name)
		p.declare(&parsed.Kind, name, d.Pos.Offset)
		if d.Value != nil {
			p.current.assigns = append(p.current.assigns, assign{p.wholeSignal(name), p.expressionAt(int(*d.Value), ",;"), d.Pos.Offset})
		}
	}
}

func (p *parser) declare(kind *declarationType, name string, offset int) {
	number := p.signalNumber(name)
	s := &p.current.signals[number]
	if kind.Range != nil {
		bits := p.rangeAt(int(*kind.Range))
		p.checkWidth(bits.width(), offset)
		if s.declared && s.bus && s.bitRange != bits {
			p.Failf(offset, "found %s declared as [%d:%d], expected [%d:%d] as before",
				lex.Quote(name), bits.left, bits.right, s.left, s.right)
		}
		s.bus, s.bitRange = true, bits
	}
	s.declared = true
	for _, word := range kind.Qualifiers {
		switch word {
		case "input", "output", "inout":
			s.direction = strings.ToUpper(word)
		case "supply0":
			s.use = lefdef.Ground
		case "supply1":
			s.use = lefdef.Power
		}
	}
}

// checkWidth fails on a bus that is too wide. It reports whether the parser is still without an error.
func (p *parser) checkWidth(width, offset int) bool {
	if width > maxWidth {
		p.Failf(offset, "found a bus of %d bits, expected one within the limit of %d", width, maxWidth)
	}
	return p.Err() == nil
}
