package grammar

import (
	"regexp"
	"strings"

	"github.com/alecthomas/participle/v2"
)

// What errors call some terms.
const (
	APoint   = `a point "( x y )"`
	AnOrient = "an orientation (N, S, E, W, FN, FS, FE or FW)"
	AUse     = "a use such as SIGNAL, CLOCK, POWER or GROUND"
)

// termWords puts the grammars' terms in plain words.
var termWords = map[string]string{
	"<word>": "a name", "Point": APoint, "Points": APoint, "Orient": AnOrient, "Use": AUse,
	"Coordinate": "a number", "Count": "a number", "Microns": "a number", "Number": "a number",
	"PinClause": "a keyword", "RegionRef": "a region's name", "Index": "a number", "Declared": "a name",
	"HeaderPort": "a port's name",
}

var ebnfToken = regexp.MustCompile(`"[^"]*"|[<\w>]+|[()|]`)

// expectation lists what could have come next. Participle gives the EBNF of all the rest of the rule.
func expectation(err *participle.UnexpectedTokenError) string {
	if err.Expect != "" {
		return err.Expect
	}
	bare := *err
	bare.Unexpected.Value = "" // Input must not be taken for EBNF.
	_, ebnf, found := strings.Cut(bare.Message(), "(expected ")
	if !found {
		return `"+" or ";"`
	}
	terms := firstTerms(ebnf)
	for i, term := range terms {
		if words, known := termWords[term]; known {
			terms[i] = words
		}
	}
	return strings.Join(terms, " or ")
}

// firstTerms are the terms that can start the EBNF.
func firstTerms(ebnf string) (terms []string) {
	leads := true
	var groupLeads []bool
	for _, token := range ebnfToken.FindAllString(ebnf, -1) {
		switch last := len(groupLeads) - 1; {
		case token == "(":
			groupLeads = append(groupLeads, leads)
		case token == "|" && last >= 0:
			leads = groupLeads[last]
		case token == ")" && last >= 0:
			groupLeads, leads = groupLeads[:last], false
		case leads:
			terms, leads = append(terms, token), false
		}
	}
	return terms
}
