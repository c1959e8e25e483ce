package sdc

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/flow/internal/tcl"
	"dualplace/flow/internal/words"
	"dualplace/internal/lex"
)

// unknownCommand caches the spelling suggestion for a command, which is slow to find.
type unknownCommand struct {
	name, hint string
	at         tcl.Place
}

// unknowns lists the first warningsShown unknown commands, each at its first use.
type unknowns []unknownCommand

// unknown handles a command that is not defined. Most cause a warning and are ignored.
func (r *reader) unknown(args []string) string {
	name := args[0]
	// As in OpenSTA, the subscript of a bus needs no braces.
	if len(args) == 1 && name != "" && strings.Trim(name, "0123456789:*?") == "" {
		return "[" + name + "]"
	}
	if plain, found := strings.CutPrefix(strings.TrimPrefix(name, "::"), "sta::"); found && !strings.Contains(plain, "::") {
		return r.interp.Call(slices.Concat([]string{plain}, args[1:]))
	}
	if strings.HasPrefix(name, "report_") || strings.HasPrefix(name, "write_") {
		return ""
	}
	i := slices.IndexFunc(r.unknowns, func(u unknownCommand) bool { return u.name == name })
	if i < 0 && len(r.unknowns) < warningsShown {
		i = len(r.unknowns)
		r.unknowns = append(r.unknowns, unknownCommand{name, suggestion(name, r.interp.Commands()), r.interp.Where()})
	}
	hint := ""
	if i >= 0 {
		hint = r.unknowns[i].hint
	}
	r.warnf("unknown command %s is ignored%s", lex.Quote(name), hint)
	return ""
}

// notSDCError is the error for a file in some other language.
func (all unknowns) notSDCError() error {
	return &tcl.Error{Place: all[0].at, Message: fmt.Sprintf(
		"found %s, expected an SDC command, and the file has none; give a file of timing constraints", lex.Quote(all[0].name))}
}

// errorSuffix lists the ignored commands, to append to an error message: one of them may be the cause.
func (all unknowns) errorSuffix() string {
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
