package tcl

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strings"

	"dualplace/internal/lex"
)

func (in *Interp) applyUnary(operator byte, v value) value {
	switch operator {
	case '!':
		return truthOf(!in.truth(v))
	case '~':
		return integerOf(^in.requireInteger(v))
	case '-':
		return in.arithmetic("*", integerOf(-1), v)
	}
	return in.numeric(v)
}

func (in *Interp) applyBinary(operator string, a, b value) value {
	in.Spend(min(len(a.text), len(b.text)))
	switch operator {
	case "eq", "ne":
		return truthOf((a.String() == b.String()) == (operator == "eq"))
	case "in", "ni":
		in.Spend(len(b.text))
		return truthOf(slices.Contains(in.List(b.String()), a.String()) == (operator == "in"))
	case "==", "!=":
		return truthOf((compare(a, b) == 0) == (operator == "=="))
	case "<", ">=":
		return truthOf((compare(a, b) < 0) == (operator == "<"))
	case ">", "<=":
		return truthOf((compare(a, b) > 0) == (operator == ">"))
	case "&":
		return integerOf(in.requireInteger(a) & in.requireInteger(b))
	case "|":
		return integerOf(in.requireInteger(a) | in.requireInteger(b))
	case "^":
		return integerOf(in.requireInteger(a) ^ in.requireInteger(b))
	case "<<", ">>":
		return in.shift(operator, in.requireInteger(a), in.requireInteger(b))
	case "%":
		_, remainder := in.divide(in.requireInteger(a), in.requireInteger(b))
		return integerOf(remainder)
	}
	return in.arithmetic(operator, a, b)
}

func compare(a, b value) int {
	switch {
	case a.kind == textValue || b.kind == textValue:
		return strings.Compare(a.String(), b.String())
	case a.kind == integerValue && b.kind == integerValue:
		return cmp.Compare(a.integer, b.integer)
	}
	return cmp.Compare(a.real, b.real)
}

func (in *Interp) shift(operator string, a, by int64) value {
	if by < 0 {
		in.Failf("negative shift argument")
	}
	if operator == ">>" {
		return integerOf(a >> by)
	}
	return in.toInt64(new(big.Int).Lsh(big.NewInt(a), uint(min(by, 64))))
}

// divide rounds down, as Tcl does.
func (in *Interp) divide(a, b int64) (quotient, remainder int64) {
	if b == 0 {
		in.Failf("divide by zero")
	}
	quotient, remainder = a/b, a%b
	if remainder != 0 && (remainder < 0) != (b < 0) {
		return quotient - 1, remainder + b
	}
	return quotient, remainder
}

const overflowMessage = "the integer does not fit 64 bits; write one operand as a real, such as 2.0"

// toInt64 fails if an exact result does not fit 64 bits.
func (in *Interp) toInt64(exact *big.Int) value {
	if !exact.IsInt64() {
		in.refusef(overflowMessage)
	}
	return integerOf(exact.Int64())
}

func (in *Interp) arithmetic(operator string, a, b value) value {
	if in.numeric(a).kind == integerValue && in.numeric(b).kind == integerValue {
		return in.integerArithmetic(operator, a.integer, b.integer)
	}
	x := a.real
	y := in.numeric(b).real
	switch operator {
	case "+":
		return in.checkedReal(x + y)
	case "-":
		return in.checkedReal(x - y)
	case "*":
		return in.checkedReal(x * y)
	case "/":
		return in.checkedReal(x / y)
	}
	return in.checkedReal(math.Pow(x, y))
}

func (in *Interp) integerArithmetic(operator string, a, b int64) value {
	in.Spend(commandCost / 2)
	x := big.NewInt(a)
	y := big.NewInt(b)
	switch operator {
	case "+":
		return in.toInt64(x.Add(x, y))
	case "-":
		return in.toInt64(x.Sub(x, y))
	case "*":
		return in.toInt64(x.Mul(x, y))
	case "/":
		if b == -1 {
			return in.toInt64(x.Neg(x))
		}
		quotient, _ := in.divide(a, b)
		return integerOf(quotient)
	}
	if b < 0 {
		return in.truncate(math.Pow(float64(a), float64(b)))
	}
	in.Spend(commandCost)
	// Beyond 64, only the exponent's parity can matter.
	return in.toInt64(x.Exp(x, y.SetInt64(min(b, 64+b%2)), nil))
}

// checkedReal fails if a result is NaN.
func (in *Interp) checkedReal(f float64) value {
	if math.IsNaN(f) {
		in.Failf("domain error: argument not in valid range")
	}
	return realOf(f)
}

func (in *Interp) truncate(f float64) value {
	if math.Abs(f) >= math.MaxInt64 {
		in.refusef(overflowMessage)
	}
	return integerOf(int64(f))
}

var (
	functionsOfOne = map[string]func(float64) float64{
		"acos": math.Acos, "asin": math.Asin, "atan": math.Atan, "ceil": math.Ceil, "cos": math.Cos, "cosh": math.Cosh,
		"exp": math.Exp, "floor": math.Floor, "log": math.Log, "log10": log10, "sin": math.Sin, "sinh": math.Sinh,
		"sqrt": math.Sqrt, "tan": math.Tan, "tanh": math.Tanh, "double": func(f float64) float64 { return f },
	}
	functionsOfTwo = map[string]func(float64, float64) float64{
		"atan2": math.Atan2, "fmod": math.Mod, "hypot": math.Hypot, "pow": math.Pow,
	}
	roundings = map[string]func(float64) float64{
		"int": math.Trunc, "wide": math.Trunc, "entier": math.Trunc, "bool": math.Trunc, "round": math.Round,
	}
)

// log10 is exact at powers of ten, as C's is, so that a count of digits comes out right.
func log10(f float64) float64 {
	if rounded := math.Round(math.Log10(f)); math.Abs(rounded) < 300 && math.Pow10(int(rounded)) == f {
		return rounded
	}
	return math.Log10(f)
}

func (in *Interp) function(name string, args []value) value {
	in.Spend(commandCost / 2)
	switch count := len(args); {
	case count == 1 && functionsOfOne[name] != nil:
		return in.checkedReal(functionsOfOne[name](args[0].real))
	case count == 2 && functionsOfTwo[name] != nil:
		in.Spend(exponentCost(args[0].real) + exponentCost(args[1].real))
		return in.checkedReal(functionsOfTwo[name](args[0].real, args[1].real))
	case count == 1 && roundings[name] != nil:
		if args[0].kind == integerValue {
			return args[0]
		}
		return in.truncate(roundings[name](args[0].real))
	case count == 1 && name == "abs":
		if math.Signbit(args[0].real) {
			return in.applyUnary('-', args[0])
		}
		return args[0]
	case count > 0 && name == "min":
		return slices.MinFunc(args, compare)
	case count > 0 && name == "max":
		return slices.MaxFunc(args, compare)
	}
	in.refusef("there is no math function %s of %d arguments", lex.Quote(name), len(args))
	return value{}
}
