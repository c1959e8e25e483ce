package tcl

import (
	"slices"
	"strconv"

	"dualplace/internal/lex"
)

// trap runs a script, and takes up its error or signal. Limits and exit pass.
func (in *Interp) trap(script string) (result string, code signal) {
	if err := in.attempt(func() { result = in.eval(script) }); err != nil {
		if err.Fatal {
			panic(err)
		}
		return in.Set("::errorInfo", err.Message), failed
	}
	if code = in.signal; code != exited {
		in.signal = proceed
	}
	return result, code
}

func (in *Interp) setOutcome(names []string, result string, code signal) {
	for i, value := range []string{result, "-code " + strconv.Itoa(int(code)) + " -level 0"} {
		if i < len(names) {
			in.Set(names[i], value)
		}
	}
}

func (in *Interp) catch(args []string) string {
	result, code := in.trap(args[0])
	in.setOutcome(args[1:], result, code)
	return strconv.Itoa(int(code))
}

func (in *Interp) returnCode(text string) signal {
	for code, name := range []string{"ok", "error", "return", "break", "continue"} {
		if text == name || text == strconv.Itoa(code) {
			return signal(code)
		}
	}
	in.Failf("bad completion code %s: must be ok, error, return, break or continue", lex.Quote(text))
	return proceed
}

func (in *Interp) try(args []string) string {
	handlers, finally := args[1:], ""
	if n := len(handlers); n%4 == 2 && handlers[n-2] == "finally" {
		handlers, finally = handlers[:n-2], handlers[n-1]
	}
	if len(handlers)%4 != 0 {
		in.Failf(`wrong # args: a handler should be "on code variableList script"`)
	}
	result, code := in.trap(args[0])
	for handler := range slices.Chunk(handlers, 4) {
		// Errors have no codes here, so only the trap with an empty pattern applies.
		traps := in.choose(handler[0], "handler", "on", "trap") == "trap"
		if traps && code == failed && handler[1] == "" || !traps && in.returnCode(handler[1]) == code {
			in.setOutcome(in.List(handler[2]), result, code)
			result, code = in.trap(handler[3])
			break
		}
	}
	if code == exited {
		return ""
	}
	if last := in.eval(finally); in.signal != proceed {
		return last
	}
	return in.resume(result, code)
}

// resume raises again what was taken up.
func (in *Interp) resume(result string, code signal) string {
	if code == failed {
		in.raise(result)
	}
	in.signal, in.returnValue = code, result
	return result
}
