package tcl

import (
	"slices"
	"strconv"

	"dualplace/internal/lex"
)

// evalCatching runs a script and returns its result and return code, as catch does. An exceeded limit and exit are not
// caught.
func (in *Interp) evalCatching(script string) (result string, code returnCode) {
	if err := in.recoverError(func() { result = in.eval(script) }); err != nil {
		if err.Fatal {
			panic(err)
		}
		if err.unsupported && in.Caught != nil {
			in.Caught(err)
		}
		return in.Set("::errorInfo", err.Message), codeError
	}
	code = in.code
	if code != codeExit {
		in.code = codeOK
	}
	return result, code
}

// setOutcome sets the result variable and the options variable of catch or try, as far as they are named.
func (in *Interp) setOutcome(names []string, result string, code returnCode) {
	for i, value := range []string{result, "-code " + strconv.Itoa(int(code)) + " -level 0"} {
		if i < len(names) {
			in.Set(names[i], value)
		}
	}
}

func (in *Interp) catch(args []string) string {
	result, code := in.evalCatching(args[0])
	in.setOutcome(args[1:], result, code)
	return strconv.Itoa(int(code))
}

func (in *Interp) parseReturnCode(text string) returnCode {
	for code, name := range []string{"ok", "error", "return", "break", "continue"} {
		if text == name || text == strconv.Itoa(code) {
			return returnCode(code)
		}
	}
	in.Failf("bad completion code %s: must be ok, error, return, break or continue", lex.Quote(text))
	return codeOK
}

func (in *Interp) try(args []string) string {
	handlers, finally := args[1:], ""
	if n := len(handlers); n%4 == 2 && handlers[n-2] == "finally" {
		handlers, finally = handlers[:n-2], handlers[n-1]
	}
	if len(handlers)%4 != 0 {
		in.Failf(`wrong # args: a handler should be "on code variableList script"`)
	}
	result, code := in.evalCatching(args[0])
	for handler := range slices.Chunk(handlers, 4) {
		traps := in.completeWord(handler[0], "handler", "on", "trap") == "trap"
		if traps && code == codeError && handler[1] != "" {
			in.refusef("trap is not supported, since errors have no codes here; write \"on error\". The error was: %s", result)
		}
		if traps && code == codeError || !traps && in.parseReturnCode(handler[1]) == code {
			in.setOutcome(in.List(handler[2]), result, code)
			result, code = in.evalCatching(handler[3])
			break
		}
	}
	if code == codeExit {
		return ""
	}
	if last := in.eval(finally); in.code != codeOK {
		return last
	}
	return in.rethrow(result, code)
}

// rethrow raises again a result and a code that evalCatching returned.
func (in *Interp) rethrow(result string, code returnCode) string {
	if code == codeError {
		in.raise(result)
	}
	in.code, in.returnValue = code, result
	return result
}
