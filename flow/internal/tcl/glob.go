package tcl

import (
	"cmp"
	"os"
	"strings"

	"dualplace/internal/lex"
)

func (in *Interp) glob(args []string) string {
	options, patterns := in.parseSwitches(args, 1, "-nocomplain", "-directory")
	var found []string
	for _, pattern := range patterns {
		found = in.appendChoices(found, in.withoutTilde(options["-directory"]), pattern)
	}
	if len(found) == 0 && !options.has("-nocomplain") {
		in.Failf("no files matched glob pattern %s", lex.Quote(patterns[0]))
	}
	return in.Join(found)
}

// appendChoices appends the files that a pattern matches, for each choice in its braces.
func (in *Interp) appendChoices(found []string, directory, pattern string) []string {
	in.Spend(commandCost + 8*len(pattern))
	// The last brace to open has no others inside it.
	open := strings.LastIndex(pattern, "{")
	if open < 0 {
		return append(found, in.matchingFiles(directory, pattern)...)
	}
	choices, after, closed := strings.Cut(pattern[open+1:], "}")
	before := pattern[:open]
	if !closed || strings.Count(before, "{") != strings.Count(before, "}") || strings.Contains(pattern, `\{`) {
		in.refusef("the braces in the glob pattern %s are unmatched, nested or escaped; give several patterns", lex.Quote(pattern))
	}
	in.enter()
	for choice := range strings.SplitSeq(choices, ",") {
		found = in.appendChoices(found, directory, before+choice+after)
		in.checkCount(entrySize * len(found))
	}
	in.depth--
	return found
}

// matchingFiles expands one directory level at a time, so that the limits are checked on the way through a large tree.
func (in *Interp) matchingFiles(directory, pattern string) []string {
	paths := []string{directory}
	for _, part := range splitPath(in.withoutTilde(pattern)) {
		var deeper []string
		for _, parent := range paths {
			deeper = append(deeper, in.children(parent, part)...)
			in.checkCount(entrySize * len(deeper))
		}
		paths = deeper
	}
	if !strings.HasSuffix(pattern, "/") {
		return paths
	}
	var directories []string
	for _, path := range paths {
		in.Spend(fileCost)
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			directories = append(directories, strings.TrimSuffix(path, "/")+"/")
		}
	}
	return directories
}

func (in *Interp) children(parent, pattern string) (paths []string) {
	in.Spend(fileCost)
	if !strings.ContainsAny(pattern, `*?[\`) {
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
