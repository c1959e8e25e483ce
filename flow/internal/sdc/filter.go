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

// anyOf is the root of the grammar of -filter expressions: an OR of ANDs of tests.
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

// maxFilterBytes bounds the depth of the parser's recursion.
const maxFilterBytes = 1 << 15

type predicate func(object) bool

// filter returns the objects that pass a -filter expression.
func (r *reader) filter(objects []object, text string, how searchOptions) []object {
	if len(text) > maxFilterBytes {
		r.interp.Failf("the filter is longer than the limit of %d characters; filter in several steps", maxFilterBytes)
	}
	r.interp.Spend(warningCost * (len(text) + 8))
	parsed, err := filterParser().ParseString("", text)
	if err != nil {
		r.interp.Failf(`cannot read the filter %s (%v); expected comparisons such as "direction == in && name =~ data*"`, lex.Quote(text), err)
	}
	passes := r.compileAnyOf(parsed, how)
	before := len(objects)
	objects = slices.DeleteFunc(objects, func(o object) bool { return !passes(o) })
	if before > 0 && len(objects) == 0 && !how.quiet {
		r.warnf("the filter %s matches nothing", lex.Quote(text))
	}
	return objects
}

func (r *reader) compileAnyOf(parsed *anyOf, how searchOptions) predicate {
	choices := make([][]predicate, len(parsed.Choices))
	for i, choice := range parsed.Choices {
		for _, test := range choice.Tests {
			choices[i] = append(choices[i], r.compileTest(&test, how))
		}
	}
	return func(o object) bool {
		r.interp.Spend(objectCost)
		return slices.ContainsFunc(choices, func(tests []predicate) bool {
			return !slices.ContainsFunc(tests, func(passes predicate) bool { return !passes(o) })
		})
	}
}

func (r *reader) compileTest(test *filterTest, how searchOptions) predicate {
	switch {
	case test.Not != nil:
		passes := r.compileTest(test.Not, how)
		return func(o object) bool {
			r.interp.Spend(objectCost)
			return !passes(o)
		}
	case test.Group != nil:
		return r.compileAnyOf(test.Group, how)
	case test.Comparison != nil:
		return r.compileComparison(test.Comparison, how)
	}
	return func(o object) bool {
		value, _ := r.property(o, test.Defined+test.Undefined)
		return (value != "") == (test.Defined != "")
	}
}

func (r *reader) compileComparison(c *comparison, how searchOptions) predicate {
	name := strings.TrimPrefix(c.Property, "@")
	operator := cmp.Or(c.Operator, "==")
	wanted := cmp.Or(c.Value, "1")
	if last := len(wanted) - 1; last > 0 && (wanted[0] == '"' || wanted[0] == '{' && wanted[last] == '}') {
		wanted = wanted[1:last]
	}
	wanted = normaliseValue(name, wanted)
	holds := comparator(operator, unescape(wanted))
	if strings.HasSuffix(operator, "~") {
		p := r.compilePattern(wanted, how)
		holds = func(value string) bool {
			r.interp.Spend(p.cost)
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

// comparator returns the test "value operator wanted". It compares numbers if both sides are numbers, and else strings.
func comparator(operator, wanted string) func(string) bool {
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
