package lefdef

import (
	"slices"
	"strings"

	"dualplace/internal/lex"
)

// Without returns a copy of d that lacks the components of the given indices, and their connections. The later ones move
// up. Writing leaves them out of COMPONENTS, NETS and SPECIALNETS. They must be in no group, and own no blockage.
func (d *Design) Without(components []int) *Design {
	rest := *d
	rest.Components = make([]Component, 0, len(d.Components))
	rest.removed = slices.Clone(d.removed)
	newIndex := make([]int32, len(d.Components))
	for _, i := range components {
		newIndex[i] = None
	}
	for i, c := range d.Components {
		if newIndex[i] != None {
			newIndex[i] = index32(len(rest.Components))
			rest.Components = append(rest.Components, c)
		} else if c.offset > 0 {
			rest.removed = append(rest.removed, int(c.offset))
		}
	}
	renumber := func(i int32) int32 {
		if i < 0 {
			return i
		}
		return newIndex[i]
	}
	renumberNet := func(net *Net) {
		net.Connections = changed(net.Connections, func(c *Connection) { c.Component = renumber(c.Component) })
		net.Connections = slices.DeleteFunc(net.Connections, func(c Connection) bool { return c.Component == None })
	}
	rest.Nets = changed(d.Nets, renumberNet)
	rest.SpecialNetlist = changed(d.SpecialNetlist, renumberNet)
	rest.Groups = changed(d.Groups, func(g *Group) {
		g.Components = changed(g.Components, func(i *int32) { *i = renumber(*i) })
		g.Components = slices.DeleteFunc(g.Components, func(i int32) bool { return i == None })
	})
	rest.Blockages = changed(d.Blockages, func(b *Blockage) { b.Component = renumber(b.Component) })
	rest.RoutingBlockages = changed(d.RoutingBlockages, func(b *RoutingBlockage) { b.Component = renumber(b.Component) })
	rest.tied = changed(d.tied, func(b *tiedBlockage) { b.component = int(renumber(index32(b.component))) })
	return &rest
}

// changed is a copy of a list, with a change made to each item.
func changed[T any](list []T, change func(*T)) []T {
	list = slices.Clone(list)
	for i := range list {
		change(&list[i])
	}
	return list
}

// removalEdits deletes the statements of the removed components, and their connections.
func (d *Design) removalEdits(text string) (edits []edit) {
	if d.removed == nil {
		return nil
	}
	starts, names := map[int]bool{}, map[string]bool{}
	for _, offset := range d.removed {
		starts[offset] = true
		names[lex.New(text, offset).Text] = true
	}
	isStatement := func(first, name lex.Token) bool { return first.Kind == lex.Minus && starts[name.Offset] }
	isConnection := func(first, name lex.Token) bool {
		_, isCoordinate := lex.Number(name.Text)
		return first.Kind == lex.Open && names[name.Text] && !isCoordinate
	}
	for _, section := range d.statements {
		switch section.keyword {
		case "COMPONENTS":
			edits = append(edits, deletions(text, section, isStatement, lex.Semicolon)...)
		case "NETS", "SPECIALNETS":
			edits = append(edits, deletions(text, section, isConnection, lex.Close)...)
		}
	}
	return edits
}

// deletions removes each stretch of a section whose first two tokens match, up to a token of the kind last. The blanks
// before it go too, unless they end a comment.
func deletions(text string, section statement, matches func(first, second lex.Token) bool, last lex.Kind) (edits []edit) {
	for s := lex.New(text, section.start); s.Offset < section.end && s.Kind != lex.EOF; {
		start := s.PreviousEnd
		first := s.Next()
		if !matches(first, s.Token) {
			continue
		}
		if strings.TrimSpace(text[start:first.Offset]) != "" {
			start = first.Offset
		}
		for s.Kind != last && s.Kind != lex.EOF {
			s.Advance()
		}
		edits = append(edits, edit{start, s.Next().End(), ""})
	}
	return edits
}
