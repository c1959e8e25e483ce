package liberty

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// The grammar of Boolean expressions. NOT has the highest precedence, then XOR, AND and OR. A space means AND.
type (
	sum struct {
		Terms []product `parser:"@@ ( ( '|' | '+' )+ @@ )*"`
	}
	product struct {
		Factors []parity `parser:"@@ ( ( '&' | '*' )* @@ )*"`
	}
	parity struct {
		Operands []operand `parser:"@@ ( '^' @@ )*"`
	}
	operand struct {
		Before []string `parser:"@( '!' | '~' )*"`
		Name   string   `parser:"( @Name"`
		Inner  *sum     `parser:"| '(' @@ ')' )"`
		After  []string `parser:"@Prime*"`
	}
)

var functionParser = sync.OnceValue(func() *participle.Parser[sum] {
	return participle.MustBuild[sum](participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
		{Name: "Name", Pattern: `[\w.$\[\]<>]+`}, {Name: "Mark", Pattern: `[|+&*^!~()]`}, {Name: "Prime", Pattern: `'`},
		{Name: "blank", Pattern: `[\s\\"]+`},
	})), participle.UseLookahead(2))
})

var plainProduct = regexp.MustCompile(`^(!?\w+ ?[*&] ?)*!?\w+$`)

// parseFunction parses a Boolean expression. A simple product of literals is read without participle, for speed: a
// library has thousands of such "when" conditions.
func parseFunction(text string) (*sum, error) {
	inner := text
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		inner = text[1 : len(text)-1]
	}
	if !plainProduct.MatchString(inner) {
		return functionParser().ParseString("", text)
	}
	var all product
	for literal := range strings.FieldsFuncSeq(inner, func(c rune) bool { return c == ' ' || c == '*' || c == '&' }) {
		o := operand{Name: strings.TrimPrefix(literal, "!")}
		if o.Name != literal {
			o.Before = []string{"!"}
		}
		all.Factors = append(all.Factors, parity{[]operand{o}})
	}
	return &sum{[]product{all}}, nil
}

// A function beyond these limits is treated as unknown: its cell is timed, but propagates no constants.
const maxFunctionBytes, maxVariables = 2000, 12

// expression is the text of a function, and where it stands.
type expression struct {
	text   string
	offset int
}

func (r *reader) expression() expression { return expression{r.value(), r.statementOffset()} }

// function returns the truth table of an expression, or nil if it is absent, too large or invalid.
func (r *cellReader) function(e expression) *circuit.Function {
	if e.text == "" || len(e.text) > maxFunctionBytes || r.Err() != nil {
		return nil
	}
	if f, known := r.functions[e.text]; known {
		return f
	}
	r.functions[e.text] = nil
	tree, err := parseFunction(e.text)
	if err != nil {
		r.Warnings.Addf(e.offset, "skipped the function %s, which is no Boolean expression", lex.Quote(e.text))
		return nil
	}
	var names []string
	tree.evaluate(func(name string) bool {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		return false
	})
	if !r.spend(e.offset, len(e.text)) || len(names) > maxVariables || !r.spend(e.offset, len(e.text)<<len(names)) {
		return nil
	}
	f := &circuit.Function{Truth: make([]bool, 1<<len(names))}
	for row := range f.Truth {
		f.Truth[row] = tree.evaluate(func(name string) bool { return row>>slices.Index(names, name)&1 == 1 })
	}
	for _, name := range names {
		pin := int32(constraint.None)
		if pins := r.pinsByName[busBrackets.Replace(name)]; len(pins) == 1 {
			pin = pins[0]
		}
		f.Pins = append(f.Pins, pin)
	}
	r.functions[e.text] = f
	return f
}

// busBrackets rewrites A<0> and A\[0\] as A[0].
var busBrackets = strings.NewReplacer(`\`, "", "<", "[", ">", "]")

// evaluate computes the expression. It calls variable for every name, in the order of the text, with no short circuit.
func (s *sum) evaluate(variable func(string) bool) bool {
	either := false
	for _, term := range s.Terms {
		all := true
		for _, factor := range term.Factors {
			odd := false
			for i := range factor.Operands {
				odd = odd != factor.Operands[i].evaluate(variable)
			}
			all = all && odd
		}
		either = either || all
	}
	return either
}

func (o *operand) evaluate(variable func(string) bool) bool {
	inverted := (len(o.Before)+len(o.After))%2 == 1
	switch {
	case o.Inner != nil:
		return o.Inner.evaluate(variable) != inverted
	case o.Name == "0" || o.Name == "1":
		return (o.Name == "1") != inverted
	}
	return variable(o.Name) != inverted
}
