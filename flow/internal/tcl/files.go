package tcl

import (
	"cmp"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"dualplace/internal/lex"
)

// fileCost is the work of one call to the file system, and nameCost that for each byte of a path that is split.
const fileCost, nameCost = 50 * commandCost, 256

func fileCommands() commandTable {
	pathCommand := func(convert func(string) string) *definition {
		return define("name", func(_ *Interp, args []string) string { return convert(args[0]) }).withByteCost(nameCost)
	}
	statCommand := func(holds func(fs.FileMode) bool) *definition {
		return define("name", func(in *Interp, args []string) string {
			in.Spend(fileCost)
			info, err := os.Stat(in.withoutTilde(args[0]))
			return Boolean(err == nil && holds(info.Mode()))
		})
	}
	always := func(fs.FileMode) bool { return true }
	names := commandTable{
		"join":        define("name ?name ...?", func(_ *Interp, args []string) string { return joinPath(args) }).withByteCost(nameCost),
		"split":       define("name", func(in *Interp, args []string) string { return in.Join(splitPath(args[0])) }),
		"dirname":     pathCommand(directoryOf),
		"tail":        pathCommand(func(name string) string { return strings.TrimPrefix(path.Base("/"+name), "/") }),
		"extension":   pathCommand(path.Ext),
		"rootname":    pathCommand(func(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }),
		"normalize":   define("name", func(in *Interp, args []string) string { return in.absolute(args[0]) }).withByteCost(nameCost),
		"nativename":  pathCommand(filepath.FromSlash),
		"exists":      statCommand(always),
		"readable":    statCommand(always),
		"isfile":      statCommand(fs.FileMode.IsRegular),
		"isdirectory": statCommand(fs.FileMode.IsDir),
	}
	for _, name := range []string{"copy", "delete", "link", "mkdir", "rename", "tempfile"} {
		names[name] = refused("file " + name)
	}
	commands := commandTable{
		"source": define("?-option ...? fileName", (*Interp).source),
		"file":   ensemble("file", names),
		"glob":   define("?-option ...? pattern ?pattern ...?", (*Interp).glob),
		"pwd":    define("", func(in *Interp, _ []string) string { return in.absolute(".") }),
		"puts":   constant(""),
		"flush":  constant(""),
	}
	for _, name := range []string{"cd", "exec", "load", "open", "socket"} {
		commands[name] = refused(name)
	}
	return commands
}

// refused makes a command that always fails, because it would reach outside the interpreter.
func refused(name string) *definition {
	return define("?arg ...?", func(in *Interp, _ []string) string {
		in.refusef("%s is not allowed: constraints may source files, but not open or change them, or run programs; "+
			"write the constraints out with write_sdc", name)
		return ""
	})
}

func (in *Interp) absolute(name string) string {
	in.Spend(fileCost)
	full, err := filepath.Abs(in.withoutTilde(name))
	if err != nil {
		return name
	}
	return filepath.ToSlash(full)
}

// withoutTilde refuses a name in which Tcl would put a home directory.
func (in *Interp) withoutTilde(name string) string {
	if strings.HasPrefix(name, "~") {
		in.refusef("the ~ in %s is not supported; write $::env(HOME)", lex.Quote(name))
	}
	return name
}

func splitPath(name string) []string {
	parts := strings.FieldsFunc(filepath.ToSlash(name), func(r rune) bool { return r == '/' })
	if path.IsAbs(name) {
		return slices.Insert(parts, 0, "/")
	}
	return parts
}

// joinPath keeps "..", which path.Join would resolve without regard to links.
func joinPath(names []string) string {
	var parts []string
	for _, name := range names {
		if path.IsAbs(name) || filepath.IsAbs(name) {
			parts = nil
		}
		parts = append(parts, splitPath(name)...)
	}
	return strings.Replace(strings.Join(parts, "/"), "//", "/", 1)
}

func directoryOf(name string) string {
	parts := splitPath(name)
	if len(parts) > 0 && parts[len(parts)-1] != "/" {
		parts = parts[:len(parts)-1]
	}
	return cmp.Or(joinPath(parts), ".")
}
