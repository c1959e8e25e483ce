package inputs

import (
	"strings"
)

// Unescape removes the backslashes from a name, so that a\[0\] of a DEF equals a[0] of another file.
func Unescape(name string) string { return strings.ReplaceAll(name, `\`, "") }

var busBrackets = strings.NewReplacer(`\`, "", "<", "[", ">", "]", "(", "[", ")", "]", "{", "[", "}", "]")

// NormalPinName removes backslashes and writes a bus index in square brackets, so that D<3> becomes D[3]. Each LEF and
// DEF may choose its own BUSBITCHARS.
func NormalPinName(name string) string { return busBrackets.Replace(name) }
