package sdc

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/flow/internal/tcl"
	"dualplace/internal/lex"
)

type anyOf struct {
	Choices []allOf `parser:"@@ (('||' | 'or' | 'OR') @@)*"`
}

type allOf struct {
	Tests []filterTest `parser:"@@ (('&&' | 'and' | 'AND') @@)*"`
}

type filterTest struct {
	Not        *filterTest `parser:"'!' @@"`
	Group      *anyOf      `parser:"| '(' @@ ')'"`
	Defined    string      `parser:"| 'defined' '(' @Word ')'"`
	Undefined  string      `parser:"| 'undefined' '(' @Word ')'"`
	Comparison *comparison `parser:"| @@"`
}

type comparison struct {
	Property string `parser:"@Word"`
	Operator string `parser:"(@Operator"`
	Value    string `parser:"@(Word | String))?"`
}

var filterParser = sync.OnceValue(func() *participle.Parser[anyOf] {
	return participle.MustBuild[anyOf](participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
		{Name: "space", Pattern: `\s+`},
		{Name: "Operator", Pattern: `==|!=|=~|!~|<=|>=|<|>`},
		{Name: "Mark", Pattern: `&&|\|\||[!()]`},
		{Name: "String", Pattern: `"[^"]*"|\{[^}]*\}`},
		{Name: "Word", Pattern: `[^\s=!<>&|()"]+`},
	})))
})

// longestFilter bounds the depth of the parser's recursion.
const longestFilter = 1 << 15

type predicate func(object) bool

func (r *reader) filter(objects []object, text string, how search) []object {
	if len(text) > longestFilter {
		r.in.Failf("the filter is longer than the limit of %d characters; filter in several steps", longestFilter)
	}
	r.in.Spend(warningCost * (len(text) + 8))
	parsed, err := filterParser().ParseString("", text)
	if err != nil {
		r.in.Failf(`cannot read the filter %s (%v); expected comparisons such as "direction == in && name =~ data*"`, lex.Quote(text), err)
	}
	passes, before := r.anyOf(parsed, how), len(objects)
	objects = slices.DeleteFunc(objects, func(o object) bool { return !passes(o) })
	if before > 0 && len(objects) == 0 && !how.quiet {
		r.warnf("the filter %s matches nothing", lex.Quote(text))
	}
	return objects
}

func (r *reader) anyOf(parsed *anyOf, how search) predicate {
	choices := make([][]predicate, len(parsed.Choices))
	for i, choice := range parsed.Choices {
		for _, test := range choice.Tests {
			choices[i] = append(choices[i], r.filterTest(&test, how))
		}
	}
	return func(o object) bool {
		r.in.Spend(objectCost)
		return slices.ContainsFunc(choices, func(tests []predicate) bool {
			return !slices.ContainsFunc(tests, func(passes predicate) bool { return !passes(o) })
		})
	}
}

func (r *reader) filterTest(test *filterTest, how search) predicate {
	switch {
	case test.Not != nil:
		passes := r.filterTest(test.Not, how)
		return func(o object) bool {
			r.in.Spend(objectCost)
			return !passes(o)
		}
	case test.Group != nil:
		return r.anyOf(test.Group, how)
	case test.Comparison != nil:
		return r.comparison(test.Comparison, how)
	}
	return func(o object) bool {
		value, _ := r.property(o, test.Defined+test.Undefined)
		return (value != "") == (test.Defined != "")
	}
}

func (r *reader) comparison(c *comparison, how search) predicate {
	name, operator, wanted := strings.TrimPrefix(c.Property, "@"), cmp.Or(c.Operator, "=="), cmp.Or(c.Value, "1")
	if last := len(wanted) - 1; last > 0 && (wanted[0] == '"' || wanted[0] == '{' && wanted[last] == '}') {
		wanted = wanted[1:last]
	}
	wanted = spelling(name, wanted)
	holds := ordered(operator, unescape(wanted))
	if strings.HasSuffix(operator, "~") {
		p := r.compile(wanted, how)
		holds = func(value string) bool {
			r.in.Spend(p.cost)
			return p.matches(value) == (operator == "=~")
		}
	}
	warned := false
	return func(o object) bool {
		value, known := r.property(o, name)
		if !known && !warned {
			warned = true
			r.warnUnknownProperty(o, name)
		}
		return known && holds(value)
	}
}

// ordered compares as numbers where both sides are.
func ordered(operator, wanted string) func(string) bool {
	bound, isBound := tcl.Number(wanted)
	return func(value string) bool {
		order := strings.Compare(value, wanted)
		if number, isNumber := tcl.Number(value); isNumber && isBound {
			order = cmp.Compare(number, bound)
		}
		if operator == "!=" {
			return order != 0
		}
		return strings.Contains(operator, []string{"<", "=", ">"}[order+1])
	}
}
