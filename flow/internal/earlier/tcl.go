package earlier

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"dualplace/flow/internal/tcl"
	"dualplace/internal/lex"
)

// script runs a Tcl file in the confined interpreter, and gathers the places that its commands give.
type script struct {
	*tcl.Interp
	instances []Instance
	// linesBelow is the distance from the start of the running command to the line that it is reading.
	linesBelow int
}

func fromTcl(ctx context.Context, path, text string) ([]Instance, error) {
	s := &script{Interp: tcl.New(ctx, tcl.DefaultLimits)}
	s.Define("place_macro", s.placeMacro)
	s.Define("apply", s.replay)
	s.Unknown = func(words []string) string {
		s.Failf("found the command %s, expected place_macro, or the script that --tcl wrote", lex.Quote(words[0]))
		return ""
	}
	_, err := s.RunText(path, text)
	if failure, ok := errors.AsType[*tcl.Error](err); ok {
		failure.Line += s.linesBelow
	}
	return s.instances, err
}

func (s *script) add(in Instance, x, y, orientation string) {
	if err := in.parsePlace(x, y, orientation); err != nil {
		s.Failf("%v", err)
	}
	s.Hold(len(in.Name) + instanceSize)
	s.instances = append(s.instances, in)
}

// instanceSize is about the memory of an Instance, in bytes.
const instanceSize = 128

// placeMacro is OpenROAD's command, as write_macro_placement writes it. Its location is in microns.
func (s *script) placeMacro(args []string) string {
	options := map[string]string{"-macro_name": "", "-location": "", "-orientation": "R0"}
	for i := 0; i < len(args); i++ {
		switch _, takesValue := options[args[i]]; {
		case args[i] == "-exact" || args[i] == "-allow_overlap":
		case takesValue && i+1 < len(args):
			options[args[i]] = args[i+1]
			i++
		default:
			s.Failf("place_macro: found %s, expected -macro_name, -location or -orientation, and its value", lex.Quote(args[i]))
		}
	}
	location := s.List(options["-location"])
	if options["-macro_name"] == "" || len(location) != 2 {
		s.Failf("place_macro: expected -macro_name and -location {x y}")
	}
	s.add(Instance{Name: options["-macro_name"], unitsPerMicron: 1}, location[0], location[1], options["-orientation"])
	return ""
}

// replay reads the one command of the script that --tcl writes: a procedure, the units, and a list with a line for each
// macro. The procedure is not run.
func (s *script) replay(args []string) string {
	const fields = "name, master, true or false, x, y, orientation and halo"
	if len(args) != 3 || !strings.HasPrefix(args[0], "{units macros}") {
		s.Failf("found another use of apply, expected the script that --tcl wrote")
	}
	s.linesBelow = strings.Count(args[0], "\n")
	units, err := strconv.ParseInt(args[1], 10, 32)
	if err != nil || units <= 0 {
		s.Failf("found %s, expected the number of units in a micron", lex.Quote(args[1]))
	}
	for line := range strings.Lines(args[2]) {
		switch words := s.List(line); len(words) {
		case 0:
		case 7:
			s.add(Instance{Name: words[0], Master: words[1], unitsPerMicron: units}, words[3], words[4], words[5])
		default:
			s.Failf("found %d words, expected a macro's %s", len(words), fields)
		}
		s.linesBelow++
	}
	s.linesBelow = 0
	return ""
}
