package tcl

import (
	"math"
	"slices"
	"strings"

	"dualplace/internal/lex"
)

func controlCommands() commandTable {
	raising := func(usage string, s returnCode) *definition {
		return define(usage, func(in *Interp, _ []string) string {
			in.code = s
			return ""
		})
	}
	return commandTable{
		"if": define("condition ?then? body ?elseif condition body ...? ?else body?", (*Interp).ifElse).countsOwnWork(),
		"while": define("test body", func(in *Interp, args []string) string {
			return in.loop(args[0], "", args[1])
		}).countsOwnWork(),
		"for": define("start test next body", func(in *Interp, args []string) string {
			if result := in.eval(args[0]); in.code != codeOK {
				return result
			}
			return in.loop(args[1], args[2], args[3])
		}).countsOwnWork(),
		"foreach": define("varList list ?varList list ...? body", func(in *Interp, args []string) string {
			return in.forEach(args, nil)
		}).countsOwnWork(),
		"lmap":     define("varList list ?varList list ...? body", (*Interp).mapList).countsOwnWork(),
		"switch":   define("?-option ...? string cases", (*Interp).switchOn).withByteCost(8),
		"break":    raising("", codeBreak),
		"continue": raising("", codeContinue),
		"exit":     raising("?returnCode?", codeExit),
		"error":    define("message ?errorInfo? ?errorCode?", func(in *Interp, args []string) string { return in.raise(args[0]) }),
		"catch":    define("script ?resultVarName? ?optionVarName?", (*Interp).catch).countsOwnWork(),
		"try":      define("body ?handler ...? ?finally script?", (*Interp).try),
		"eval":     define("arg ?arg ...?", func(in *Interp, args []string) string { return in.eval(in.concatScript(args)) }),
		"expr":     define("arg ?arg ...?", func(in *Interp, args []string) string { return in.expr(in.concatScript(args)) }),
		"subst":    define("?-option ...? string", (*Interp).subst).withByteCost(8),
	}
}

func (in *Interp) raise(message string) string {
	in.Failf("%s", message)
	return ""
}

// concatScript leaves a lone argument as it is, so that it is parsed once and its lines are known.
func (in *Interp) concatScript(args []string) string {
	if len(args) == 1 {
		return args[0]
	}
	return in.concat(args)
}

func (in *Interp) ifElse(args []string) string {
	unused := in.resultUnused
	for {
		if len(args) > 1 && args[1] == "then" {
			args = slices.Delete(slices.Clone(args), 1, 2)
		}
		if len(args) < 2 {
			in.Failf("wrong # args: if needs a condition and a script, with the script's opening brace on the same line")
		}
		if in.evalCondition(args[0]) {
			return in.evalScript(args[1], unused)
		}
		args = args[2:]
		switch {
		case len(args) == 0 || in.code != codeOK:
			return ""
		case args[0] == "elseif":
			args = args[1:]
		case len(args) == 1 && args[0] != "else", len(args) == 2 && args[0] == "else":
			return in.evalScript(args[len(args)-1], unused)
		default:
			in.Failf(`wrong # args: expected "elseif condition script" or "else script", found %s`, lex.Quote(args[0]))
		}
	}
}

// runLoopBody runs one iteration and returns how it ended. It clears a pending break or continue.
func (in *Interp) runLoopBody(body string, unused bool) (result string, ended returnCode) {
	result = in.evalScript(body, unused)
	ended = in.code
	if ended == codeBreak || ended == codeContinue {
		in.code = codeOK
	}
	return result, ended
}

// loop implements while and for. next is empty for while.
func (in *Interp) loop(test, next, body string) string {
	counter := repetition{start: in.work}
	smallestGap := math.Inf(1)
	for in.loopGap = math.Inf(1); in.evalCondition(test); in.loopGap = math.Inf(1) {
		// A loop whose counter keeps getting closer to its bound will end, and soon if the bound is near.
		if in.loopGap >= smallestGap {
			in.countIteration(&counter, noProgressWeight)
		} else if in.loopGap >= maxLoopGap {
			in.countIteration(&counter, 1)
		}
		smallestGap = min(smallestGap, in.loopGap)
		for _, script := range []string{body, next} {
			if result, ended := in.runLoopBody(script, true); ended == codeBreak {
				return ""
			} else if in.code != codeOK {
				return result
			}
		}
	}
	return ""
}

// forEach implements foreach. If collect is not nil, it is given the result of each iteration that ends normally.
func (in *Interp) forEach(args []string, collect func(string)) string {
	if len(args)%2 == 0 {
		in.Failf(`wrong # args: should be "foreach varList list ?varList list ...? body"`)
	}
	var names, lists [][]string
	iterations, size := 0, 0
	defer func() { in.Release(size) }()
	for pair := range slices.Chunk(args[:len(args)-1], 2) {
		variables := in.List(pair[0])
		items := in.List(pair[1])
		if len(variables) == 0 {
			in.Failf("foreach varlist is empty")
		}
		names = append(names, variables)
		lists = append(lists, items)
		iterations = max(iterations, (len(items)+len(variables)-1)/len(variables))
		size += headerSize * len(items)
		in.Hold(headerSize * len(items))
	}
	for iteration := range iterations {
		for i, variables := range names {
			for j, name := range variables {
				in.Set(name, argOr(lists[i], iteration*len(variables)+j, ""))
			}
		}
		switch result, ended := in.runLoopBody(args[len(args)-1], collect == nil); ended {
		case codeOK:
			if collect != nil {
				collect(result)
			}
		case codeContinue:
		case codeBreak:
			return ""
		default:
			return result
		}
	}
	return ""
}

func (in *Interp) mapList(args []string) string {
	var mapped variable
	defer in.clear(&mapped)
	result := in.forEach(args, func(item string) { in.appendItems(&mapped, item) })
	if in.code != codeOK {
		return result
	}
	return mapped.text
}

func (in *Interp) switchOn(args []string) string {
	options, args := in.parseSwitches(args, 2, "-exact -glob -regexp -nocase", "")
	cases := args[1:]
	if len(cases) == 1 {
		cases = in.List(cases[0])
	}
	if len(cases)%2 != 0 {
		in.Failf("extra switch pattern with no body; a comment may not stand between patterns")
	}
	matched := false
	for i := 0; i < len(cases); i += 2 {
		matched = matched || cases[i] == "default" && i == len(cases)-2 || in.matcher(options, "-exact", cases[i])(args[0])
		if matched && cases[i+1] != "-" {
			return in.eval(cases[i+1])
		}
	}
	return ""
}

func (in *Interp) subst(args []string) string {
	options, args := in.parseSwitches(args, 1, "-nobackslashes -nocommands -novariables", "")
	in.Spend(4 * commandCost)
	special := `\[$`
	for option, character := range map[string]string{"-nobackslashes": `\`, "-nocommands": "[", "-novariables": "$"} {
		if options.has(option) {
			special = strings.ReplaceAll(special, character, "")
		}
	}
	p := parser{in: in, text: args[0]}
	parts := p.parts(func() bool { return false }, special)
	in.Hold(p.size)
	defer in.Release(p.size)
	result := in.substitute(parts)
	if in.code != codeOK && in.code != codeExit {
		in.refusef("return, break and continue are not supported in subst")
	}
	return result
}
