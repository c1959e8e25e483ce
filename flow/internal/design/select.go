package design

import (
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
)

// members are indices into Problem.Macros and Problem.Cells.
type members struct{ macros, cells []int }

func (m *members) add(r role) {
	switch r.kind {
	case macro:
		m.macros = append(m.macros, int(r.index))
	case cell:
		m.cells = append(m.cells, int(r.index))
	case fixture, filler:
	}
}

// selectComponents finds the macros that a selector names, and unless macrosOnly also the cells. A pattern that matches
// nothing is an error.
func (b *builder) selectComponents(selector settings.Selector, macrosOnly bool) (members, error) {
	instances, masters := compile(selector.Instances), compile(selector.Masters)
	masterMatches := make([]bool, len(b.masters))
	for i, m := range b.masters {
		masterMatches[i] = (!macrosOnly || m.isBlock()) && masters.match(m.Name)
	}
	var picked members
	pickIfMatching := func(component int) {
		if c := &b.DEF.Components[component]; masterMatches[c.Master] && instances.match(c.Name) {
			picked.add(b.roles[component])
		}
	}
	what := "macro"
	var instanceNames, masterNames []string
	for i, m := range b.Macros {
		instanceNames = append(instanceNames, inputs.Unescape(b.Problem.Macros[i].Name))
		masterNames = append(masterNames, m.Master.Name)
		if macrosOnly {
			pickIfMatching(m.Component)
		}
	}
	if !macrosOnly {
		what = "component"
		for i := range b.DEF.Components {
			pickIfMatching(i)
		}
	}
	if err := masters.unused(what+"'s master", masterNames); err != nil {
		return picked, err
	}
	if len(masters) > 0 {
		what += " of that master"
	}
	return picked, instances.unused(what, instanceNames)
}
