package sdc

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/flow/internal/tcl"
	"dualplace/flow/internal/words"
	"dualplace/internal/lex"
)

// unknownCommand keeps the hint at its spelling, which takes long to find.
type unknownCommand struct {
	name, hint string
	at         tcl.Place
}

// unknowns are the first few commands that are not known, each where it first stands.
type unknowns []unknownCommand

func (r *reader) unknown(args []string) string {
	name := args[0]
	// As in OpenSTA, the subscript of a bus needs no braces.
	if len(args) == 1 && name != "" && strings.Trim(name, "0123456789:*?") == "" {
		return "[" + name + "]"
	}
	if plain, found := strings.CutPrefix(strings.TrimPrefix(name, "::"), "sta::"); found && !strings.Contains(plain, "::") {
		return r.in.Call(slices.Concat([]string{plain}, args[1:]))
	}
	if strings.HasPrefix(name, "report_") || strings.HasPrefix(name, "write_") {
		return ""
	}
	i := slices.IndexFunc(r.unknowns, func(u unknownCommand) bool { return u.name == name })
	if i < 0 && len(r.unknowns) < warningsShown {
		i, r.unknowns = len(r.unknowns), append(r.unknowns, unknownCommand{name, suggestion(name, r.in.Commands()), r.in.Where()})
	}
	hint := ""
	if i >= 0 {
		hint = r.unknowns[i].hint
	}
	r.warnf("unknown command %s is ignored%s", lex.Quote(name), hint)
	return ""
}

// notConstraints is the error for a file in some other language.
func (all unknowns) notConstraints() error {
	return &tcl.Error{Place: all[0].at, Message: fmt.Sprintf(
		"found %s, expected an SDC command, and the file has none; give a file of timing constraints", lex.Quote(all[0].name))}
}

// remark ends an error, whose cause may well be a command that did nothing.
func (all unknowns) remark() string {
	if len(all) == 0 {
		return ""
	}
	var names []string
	for _, u := range all {
		names = append(names, lex.Quote(u.name)+" at "+u.at.String())
	}
	// The latest are the likeliest.
	slices.Reverse(names)
	return "; before this, unknown commands were ignored: " + words.List(names, 5)
}

func suggestion(word string, choices []string) string {
	const longest = 100
	if nearest := words.Nearest(word[:min(len(word), longest)], choices); nearest != "" {
		return fmt.Sprintf("; did you mean %s?", nearest)
	}
	return ""
}
