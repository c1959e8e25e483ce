package def

import (
	"dualplace/internal/grammar"
	"dualplace/internal/lex"
)

// Net is an entry of NETS, without its connections.
type Net struct {
	Name   string
	Use    grammar.Use
	Weight float64
}

// ReadNet starts after the minus sign, calls connect for each "( owner pin )", and steps over the wiring.
func ReadNet(s *lex.Scanner, connect func(owner lex.Token, pin string)) Net {
	net := Net{Name: s.Name("a net's name"), Weight: 1}
	for s.Accept(lex.Open) || s.AcceptKeyword("MUSTJOIN") && s.Accept(lex.Open) {
		owner := s.Token
		s.Name("a component's name or PIN")
		pin := s.Name("a pin's name")
		if s.Accept(lex.Plus) && !s.AcceptKeyword("SYNTHESIZED") {
			s.Expected(`"SYNTHESIZED"`)
		}
		s.Expect(lex.Close)
		connect(owner, pin)
	}
	if s.Kind != lex.Plus && s.Kind != lex.Semicolon {
		s.Expected(`"(", "+" or ";"`)
	}
	for s.Accept(lex.Plus) {
		switch {
		case s.AcceptKeyword("USE"):
			var ok bool
			if net.Use, ok = grammar.LookUpUse(s.Text); !ok {
				s.Expected(grammar.AUse)
			}
			s.Advance()
		case s.AcceptKeyword("WEIGHT"):
			offset := s.Offset
			if net.Weight = s.Number(lex.MaxCoordinate); net.Weight < 0 {
				s.ExpectedAt(offset, "a weight that is not negative")
			}
		default:
			skipArguments(s)
		}
	}
	endEntry(s)
	return net
}
