package def

import "dualplace/internal/lex"

// Group is an entry of GROUPS.
type Group struct {
	Offset  int
	Name    string
	Members []string
	Region  *RegionRef
}

// ReadGroup starts after the minus sign.
func ReadGroup(s *lex.Scanner) *Group {
	group := &Group{Offset: s.Offset}
	group.Name = s.Name("a group's name")
	for s.Kind == lex.Word {
		group.Members = append(group.Members, s.Next().Text)
	}
	group.Region = groupRule.Parse(s).Region
	return group
}
