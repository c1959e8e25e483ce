package tcl

import (
	"slices"
	"strings"

	"dualplace/internal/lex"
)

func controlCommands() table {
	signals := func(usage string, s signal) *definition {
		return define(usage, func(in *Interp, _ []string) string {
			in.signal = s
			return ""
		})
	}
	return table{
		"if": define("condition ?then? body ?elseif condition body ...? ?else body?", (*Interp).ifElse).metered(),
		"while": define("test body", func(in *Interp, args []string) string {
			return in.loop(args[0], "", args[1])
		}).metered(),
		"for": define("start test next body", func(in *Interp, args []string) string {
			if result := in.eval(args[0]); in.signal != proceed {
				return result
			}
			return in.loop(args[1], args[2], args[3])
		}).metered(),
		"foreach": define("varList list ?varList list ...? body", func(in *Interp, args []string) string {
			return in.forEach(args, nil)
		}).metered(),
		"lmap":     define("varList list ?varList list ...? body", (*Interp).mapList).metered(),
		"switch":   define("?-option ...? string cases", (*Interp).switchOn).costing(8),
		"break":    signals("", broke),
		"continue": signals("", continued),
		"exit":     signals("?returnCode?", exited),
		"error":    define("message ?errorInfo? ?errorCode?", func(in *Interp, args []string) string { return in.raise(args[0]) }),
		"catch":    define("script ?resultVarName? ?optionVarName?", (*Interp).catch).metered(),
		"try":      define("body ?handler ...? ?finally script?", (*Interp).try),
		"eval":     define("arg ?arg ...?", func(in *Interp, args []string) string { return in.eval(in.concatScript(args)) }),
		"expr":     define("arg ?arg ...?", func(in *Interp, args []string) string { return in.expr(in.concatScript(args)) }),
		"subst":    define("?-option ...? string", (*Interp).subst).costing(8),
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
		if in.test(args[0]) {
			return in.evalFor(args[1], unused)
		}
		switch args = args[2:]; {
		case len(args) == 0 || in.signal != proceed:
			return ""
		case args[0] == "elseif":
			args = args[1:]
		case len(args) == 1 && args[0] != "else", len(args) == 2 && args[0] == "else":
			return in.evalFor(args[len(args)-1], unused)
		default:
			in.Failf(`wrong # args: expected "elseif condition script" or "else script", found %s`, lex.Quote(args[0]))
		}
	}
}

// turn takes up a break or a continue, and says how the body ended.
func (in *Interp) turn(body string, unused bool) (result string, ended signal) {
	result = in.evalFor(body, unused)
	if ended = in.signal; ended == broke || ended == continued {
		in.signal = proceed
	}
	return result, ended
}

func (in *Interp) loop(test, next, body string) string {
	turns, nearest := repetition{start: in.work}, longestCount
	for in.margin = longestCount; in.test(test); in.margin = longestCount {
		// A count that comes ever nearer to its bound is not endless.
		if in.margin < nearest {
			nearest = in.margin
		} else {
			in.repeat(&turns)
		}
		for _, script := range []string{body, next} {
			if result, ended := in.turn(script, true); ended == broke {
				return ""
			} else if in.signal != proceed {
				return result
			}
		}
	}
	return ""
}

// forEach passes collect, unless it is nil, the result of each turn that runs to its end.
func (in *Interp) forEach(args []string, collect func(string)) string {
	if len(args)%2 == 0 {
		in.Failf(`wrong # args: should be "foreach varList list ?varList list ...? body"`)
	}
	var names, lists [][]string
	turns, size := 0, 0
	defer func() { in.Release(size) }()
	for pair := range slices.Chunk(args[:len(args)-1], 2) {
		variables, items := in.List(pair[0]), in.List(pair[1])
		if len(variables) == 0 {
			in.Failf("foreach varlist is empty")
		}
		names, lists = append(names, variables), append(lists, items)
		turns = max(turns, (len(items)+len(variables)-1)/len(variables))
		size += headerSize * len(items)
		in.Hold(headerSize * len(items))
	}
	for turn := range turns {
		for i, variables := range names {
			for j, name := range variables {
				in.Set(name, optional(lists[i], turn*len(variables)+j, ""))
			}
		}
		switch result, ended := in.turn(args[len(args)-1], collect == nil); ended {
		case proceed:
			if collect != nil {
				collect(result)
			}
		case continued:
		case broke:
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
	if in.signal != proceed {
		return result
	}
	return mapped.text
}

func (in *Interp) switchOn(args []string) string {
	options, args := in.switches(args, 2, "-exact -glob -regexp -nocase", "")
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
	options, args := in.switches(args, 1, "-nobackslashes -nocommands -novariables", "")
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
	return in.substitute(parts)
}
