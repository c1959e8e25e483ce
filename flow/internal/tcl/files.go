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
			info, err := os.Stat(args[0])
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
		return in.raise(name + " is not allowed: constraints may source files, but not open or change them, or run programs; " +
			"put it in a catch, or write the constraints out with write_sdc")
	})
}

func (in *Interp) absolute(name string) string {
	in.Spend(fileCost)
	full, err := filepath.Abs(name)
	if err != nil {
		return name
	}
	return filepath.ToSlash(full)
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

// glob expands one directory level at a time, so that the limits are checked on the way through a large tree.
func (in *Interp) glob(args []string) string {
	options, patterns := in.parseSwitches(args, 1, "-nocomplain", "-directory")
	var found []string
	for _, pattern := range patterns {
		paths := []string{options["-directory"]}
		for _, part := range splitPath(pattern) {
			var deeper []string
			for _, parent := range paths {
				deeper = append(deeper, in.children(parent, part)...)
				in.checkCount(entrySize * len(deeper))
			}
			paths = deeper
		}
		found = append(found, paths...)
	}
	if len(found) == 0 && !options.has("-nocomplain") {
		in.Failf("no files matched glob pattern %s", lex.Quote(patterns[0]))
	}
	return in.Join(found)
}

func (in *Interp) children(parent, pattern string) (paths []string) {
	in.Spend(fileCost)
	if !strings.ContainsAny(pattern, "*?[") {
		child := joinPath([]string{parent, pattern})
		if _, err := os.Stat(child); err == nil {
			paths = append(paths, child)
		}
		return paths
	}
	entries, _ := os.ReadDir(cmp.Or(parent, ".")) // What cannot be listed matches nothing.
	in.Spend(5 * commandCost * len(entries))
	for _, entry := range entries {
		if name := entry.Name(); (name[0] != '.' || pattern[0] == '.') && in.match(pattern, name, false) {
			paths = append(paths, joinPath([]string{parent, name}))
		}
	}
	return paths
}
