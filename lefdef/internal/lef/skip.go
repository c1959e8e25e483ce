package lef

import "dualplace/internal/lex"

// InBlock reports whether a statement comes before the END of the block. It steps over stray semicolons.
func InBlock(s *lex.Scanner) bool {
	for s.Kind == lex.Semicolon {
		s.Advance()
	}
	if s.Kind != lex.Word && s.Kind != lex.EOF {
		s.Expected("a keyword")
	}
	return s.Kind == lex.Word && !s.Is("END")
}

// SkipToEnd steps over the statements of a block that holds no other block, and stops on its END.
func SkipToEnd(s *lex.Scanner) {
	for s.Kind != lex.EOF && !s.Is("END") {
		s.Advance()
	}
}

// SkipNamedBlock steps over "KEYWORD name ... END name", which holds no other block.
func SkipNamedBlock(s *lex.Scanner) {
	s.Advance()
	name := s.Name("a name")
	SkipToEnd(s)
	s.ExpectEnd(name)
}

// SkipNonDefaultRule steps over the rule and its inner blocks. The name after its END is optional.
func SkipNonDefaultRule(s *lex.Scanner) {
	s.Advance()
	name := s.Name("a rule's name")
	for InBlock(s) {
		switch s.Keyword() {
		case "LAYER", "VIA":
			SkipNamedBlock(s)
		case "SPACING":
			s.SkipBlock("SPACING")
		default:
			s.SkipStatement("END")
		}
	}
	s.ExpectKeyword("END")
	s.AcceptKeyword(name)
}

// SkipCurrentDensity steps over ACCURRENTDENSITY or DCCURRENTDENSITY. As a table it goes on past semicolons,
// and has a WIDTH that is not the layer's.
func SkipCurrentDensity(s *lex.Scanner) {
	s.Advance()
	s.Name("PEAK, AVERAGE or RMS")
	if _, single := lex.Number(s.Text); !single {
		for InBlock(s) && !s.Is("TABLEENTRIES") {
			s.SkipStatement("END")
		}
	}
	if !s.Is("END") {
		s.SkipStatement("END")
	}
}
