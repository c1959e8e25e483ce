package inputs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The Go library doublestar cannot replace this file. Its FilepathGlob cleans the pattern, so that link/.. is not the
// parent of the link's target. It has no {1..3} and no [[:digit:]], and gives ** a meaning of its own. And here, a
// folder that exists, such as v[1], is taken literally, and an error names the one alternative in braces that matches
// nothing.

// ExpandGlobs expands braces, *, ? and brackets as a shell does, but lists each file once. A file or a folder that
// exists is never taken for a pattern.
func ExpandGlobs(patterns []string) ([]string, error) {
	var paths []string
	seen := map[string]bool{}
	for _, pattern := range patterns {
		matches, err := expand(pattern)
		if err != nil {
			return nil, err
		}
		for _, path := range matches {
			if key := withResolvedFolder(path); !seen[key] {
				seen[key] = true
				paths = append(paths, path)
			}
		}
	}
	return paths, nil
}

// ExpandGlob expands a pattern that must match a single file. It leaves an empty path as it is.
func ExpandGlob(pattern string) (string, error) {
	paths, err := ExpandGlobs([]string{pattern})
	if err != nil {
		return "", err
	}
	if len(paths) > 1 {
		return "", fmt.Errorf("%s: found %d files that match this pattern, expected one", pattern, len(paths))
	}
	return paths[0], nil
}

// withResolvedFolder resolves the symbolic links in a path's folder, so that two paths to one file compare equal.
func withResolvedFolder(path string) string {
	folder, name := filepath.Split(path)
	if actual, err := filepath.EvalSymlinks(folder + "."); err == nil {
		return filepath.Join(actual, name)
	}
	return path
}

// exists is also true for a path that cannot be examined, so that opening it reports the real cause.
func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, os.ErrNotExist)
}

func hasWildcard(text string) bool { return strings.ContainsAny(text, "*?[") }

// maxAlternatives limits the names that the braces of one pattern may expand to, which bounds time and memory.
const maxAlternatives = 10_000

// expand gives the paths of one pattern: the alternatives of its braces in their order, and the matches of each sorted.
func expand(pattern string) ([]string, error) {
	if exists(pattern) {
		return []string{pattern}, nil
	}
	// folder is the longest start of the pattern that exists, and is taken literally.
	folder, _ := filepath.Split(pattern)
	for folder != "" && !exists(folder) {
		folder, _ = filepath.Split(folder[:len(folder)-1])
	}
	alternatives, ok := expandBraces(pattern[len(folder):])
	if !ok {
		return nil, fmt.Errorf("%s: the braces stand for more than %d names", pattern, maxAlternatives)
	}
	var paths []string
	for _, rest := range alternatives {
		matches := []string{folder + rest}
		if hasWildcard(rest) {
			matches = matchBelow(folder, rest)
			if len(matches) == 0 {
				return nil, fmt.Errorf("%s: no file matches this pattern", folder+rest)
			}
		}
		slices.Sort(matches)
		paths = append(paths, matches...)
	}
	return paths, nil
}

// innermostBraces matches braces with no braces inside. Group 1 is a list; groups 2 and 3 are the ends of a range.
var innermostBraces = regexp.MustCompile(`\{(?:([^{}]*,[^{}]*)|(\d{1,4})\.\.(\d{1,4}))\}`)

// expandBraces expands lists such as {a,b} and ranges such as {1..3}.
func expandBraces(text string) (texts []string, withinLimit bool) {
	parts := innermostBraces.FindStringSubmatch(text)
	if parts == nil {
		return []string{text}, true
	}
	choices := strings.Split(parts[1], ",")
	if parts[1] == "" {
		choices = numbersBetween(parts[2], parts[3])
	}
	for _, choice := range choices {
		more, ok := expandBraces(strings.Replace(text, parts[0], choice, 1))
		texts = append(texts, more...)
		if !ok || len(texts) > maxAlternatives {
			return nil, false
		}
	}
	return texts, true
}

// numbersBetween counts up or down from first to last. If either has leading zeros, all numbers get the same width.
func numbersBetween(first, last string) []string {
	from, _ := strconv.Atoi(first)
	to, _ := strconv.Atoi(last)
	width := 0
	if strconv.Itoa(from) != first || strconv.Itoa(to) != last {
		width = max(len(first), len(last))
	}
	var numbers []string
	for n := min(from, to); n <= max(from, to); n++ {
		numbers = append(numbers, fmt.Sprintf("%0*d", width, n))
	}
	if from > to {
		slices.Reverse(numbers)
	}
	return numbers
}

// goBrackets translates a shell's bracket expressions into the syntax of filepath.Match.
var goBrackets = strings.NewReplacer(`\[`, `\[`, "[!", "[^", "[]", `[\]`, "[-", `[\-`, "-]", `\-]`,
	"[:digit:]", "0-9", "[:lower:]", "a-z", "[:upper:]", "A-Z", "[:alpha:]", "a-zA-Z", "[:alnum:]", "a-zA-Z0-9")

// matchBelow lists the paths under a folder that match a pattern. The folder must be empty or end in a slash. Unlike
// filepath.Glob it skips hidden files, and lets the operating system resolve "..".
func matchBelow(folder, pattern string) []string {
	firstElement, rest, deeper := strings.Cut(pattern, "/")
	var names []string
	if exists(folder + firstElement) {
		names = []string{firstElement}
	} else {
		entries, _ := os.ReadDir(folder + ".")
		for _, entry := range entries {
			hidden := strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(firstElement, ".")
			if matches, _ := filepath.Match(goBrackets.Replace(firstElement), entry.Name()); matches && !hidden {
				names = append(names, entry.Name())
			}
		}
	}
	var paths []string
	for _, name := range names {
		if !deeper {
			paths = append(paths, folder+name)
		} else if info, err := os.Stat(folder + name); err == nil && info.IsDir() {
			paths = append(paths, matchBelow(folder+name+"/", rest)...)
		}
	}
	return paths
}
