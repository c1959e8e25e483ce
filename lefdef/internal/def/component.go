package def

import (
	"math"
	"slices"

	"dualplace/internal/grammar"
	"dualplace/internal/lex"
)

// Component is an entry of COMPONENTS.
type Component struct {
	Name, Master string
	Status       Status
	At           Point
	Orient       Orient
	Halo         *Halo
	Region       *RegionRef
	// PlacementOffset is where the status keyword stands, or 0. End is the offset after the last token before the semicolon.
	PlacementOffset, End int
}

// ReadComponent starts after the minus sign. It refuses an unknown clause, since a misspelt FIXED would free a macro.
func ReadComponent(s *lex.Scanner) Component {
	c := Component{Name: s.Name("a component's name"), Master: s.Name("a master's name")}
	// Old versions list the nets here.
	for s.Kind == lex.Word && s.Text[0] != '+' && !s.Is("END") {
		s.Advance()
	}
	for s.Accept(lex.Plus) {
		switch keyword := s.Keyword(); keyword {
		case "PLACED", "FIXED", "COVER", "UNPLACED":
			if c.PlacementOffset != 0 {
				s.Expected("only one of PLACED, FIXED, COVER and UNPLACED")
			}
			c.Status = Status(slices.Index(statusNames, keyword))
			c.readPlacement(s)
		case "HALO":
			c.Halo = haloRule.Parse(s)
		case "REGION":
			c.Region = regionRule.Parse(s).Region
		case "SOURCE", "WEIGHT", "PROPERTY", "EEQMASTER", "GENERATE", "FOREIGN", "MASKSHIFT", "ROUTEHALO", "PHYSICAL", "PINPROPERTY":
			skipArguments(s)
		default:
			s.Expected("a component's clause such as PLACED, FIXED, HALO or SOURCE")
		}
	}
	c.End = s.PreviousEnd
	endEntry(s)
	return c
}

func (c *Component) readPlacement(s *lex.Scanner) {
	c.PlacementOffset = s.Next().Offset
	// Old versions give a meaningless place after UNPLACED.
	unplaced := c.Status == 0
	if unplaced && s.Kind != lex.Open {
		return
	}
	s.Expect(lex.Open)
	at := Point{readCoordinate(s), readCoordinate(s)}
	s.Expect(lex.Close)
	orient, ok := lookUpOrient(s.Text)
	if !ok {
		s.Expected(grammar.AnOrient)
	}
	s.Advance()
	if !unplaced {
		c.At, c.Orient = at, orient
	}
}

func readCoordinate(s *lex.Scanner) int64 { return int64(math.Round(s.Number(lex.MaxCoordinate))) }

func endEntry(s *lex.Scanner) {
	if !s.Accept(lex.Semicolon) {
		s.Expected(`"+" or ";"`)
	}
}
