package design

import (
	"fmt"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/words"
	"dualplace/internal/wildcard"
)

// patterns are globs from the settings. They remember which of them have matched.
type patterns []pattern

type pattern struct {
	text    string
	matches func(name string) bool
	used    bool
}

func compile(texts []string) patterns {
	list := make(patterns, len(texts))
	for i, text := range texts {
		list[i] = pattern{text: text, matches: wildcard.CompileSetting(inputs.Unescape(text))}
	}
	return list
}

// match reports whether some pattern matches the name. An empty list matches every name.
func (list patterns) match(name string) bool {
	if len(list) == 0 {
		return true
	}
	name = inputs.Unescape(name)
	found := false
	for i := range list {
		if list[i].matches(name) {
			list[i].used, found = true, true
		}
	}
	return found
}

// unused is an error if a pattern matched nothing, since a rule that is silently dropped gives a wrong placement. what
// is the kind of object, such as "macro", and candidates are the names that the error may suggest.
func (list patterns) unused(what string, candidates []string) error {
	for _, p := range list {
		if p.used {
			continue
		}
		hint := ""
		if nearest := words.Nearest(p.text, candidates); nearest != "" {
			hint = fmt.Sprintf("; did you mean \"%s\"?", nearest)
		}
		return fmt.Errorf("\"%s\" matches no %s%s", p.text, what, hint)
	}
	return nil
}
