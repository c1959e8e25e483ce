package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// readable escapes the bytes that cannot be shown, so that two different names never look alike.
func readable(s string) string {
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case size == 1 && (r == utf8.RuneError || !unicode.IsGraphic(r)):
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case !unicode.IsGraphic(r):
			fmt.Fprintf(&out, `\u{%x}`, r)
		default:
			out.WriteRune(r)
		}
		s = s[size:]
	}
	return out.String()
}

var (
	defEscapes    = strings.NewReplacer(`\[`, "[", `\]`, "]", `\.`, ".", `\/`, "/")
	levelPattern  = regexp.MustCompile(`[^/.]+[/.]*|[/.]+`)
	piecePattern  = regexp.MustCompile(`[^/._]+[/._]*|[/._]+`)
	wordPattern   = regexp.MustCompile(`\pL+|\d+`)
	numberPattern = regexp.MustCompile(`\d+`)
)

// plain is a name without DEF's backslashes.
func plain(name string) string { return readable(defEscapes.Replace(name)) }

// levels splits a name after each hierarchy divider. Synthesis tools that flatten a design leave dots for dividers.
func levels(name string) []string { return levelPattern.FindAllString(name, -1) }

func joinLevels(path []string) string { return strings.TrimRight(strings.Join(path, ""), "/.") }

// masked replaces each number in a name by *, so that the members of an array look the same.
func masked(name string) string { return numberPattern.ReplaceAllString(name, "*") }

// pattern masks only the numbers in which the names differ. The names must be equal but for their numbers.
func pattern(names []string) string {
	numbers := make([][]string, len(names))
	for i, name := range names {
		numbers[i] = numberPattern.FindAllString(name, -1)
	}
	column := -1
	return numberPattern.ReplaceAllStringFunc(names[0], func(number string) string {
		column++
		if slices.ContainsFunc(numbers, func(row []string) bool { return column >= len(row) || row[column] != number }) {
			return "*"
		}
		return number
	})
}

// dropSharedHead removes the leading parts that all paths have in common, but leaves each path its last part.
func dropSharedHead(paths [][]string) [][]string {
	shared := sharedParts(paths, fromHead)
	out := make([][]string, len(paths))
	for i, path := range paths {
		out[i] = path[shared:]
	}
	return out
}

// dropSharedTail is dropSharedHead from the other end.
func dropSharedTail(paths [][]string) [][]string {
	shared := sharedParts(paths, func(path []string, i int) string { return path[len(path)-1-i] })
	out := make([][]string, len(paths))
	for i, path := range paths {
		out[i] = path[:len(path)-shared]
	}
	return out
}

func fromHead(path []string, i int) string { return path[i] }

// sharedParts counts the parts that all paths have in common, in the order in which part gives them. It never counts a
// path's only remaining part.
func sharedParts(paths [][]string, part func(path []string, i int) string) int {
	shared := 0
	differs := func(path []string) bool {
		return shared >= len(path)-1 || part(path, shared) != part(paths[0], shared)
	}
	for len(paths) > 0 && !slices.ContainsFunc(paths, differs) {
		shared++
	}
	return shared
}

// varyingColumns keeps the columns in which the rows differ. Rows of unequal length are kept whole.
func varyingColumns(rows [][]string) [][]string {
	if slices.ContainsFunc(rows, func(row []string) bool { return len(row) != len(rows[0]) }) {
		return rows
	}
	out := make([][]string, len(rows))
	for column, first := range rows[0] {
		if slices.ContainsFunc(rows, func(row []string) bool { return row[column] != first }) {
			for i, row := range rows {
				out[i] = append(out[i], row[column])
			}
		}
	}
	return out
}

// shortForms gives each name of one family three forms, from the longest to the shortest. Each form still tells the
// members of the family apart. The last is empty if no short ending does.
func shortForms(paths [][]string) [][]string {
	trimmed := dropSharedTail(dropSharedHead(paths))
	words := make([][]string, len(paths))
	for i, path := range trimmed {
		words[i] = wordPattern.FindAllString(joinLevels(path), -1)
	}
	words = varyingColumns(words)
	// An ending is a name's last few words. The shortest that no other member has will do for a name.
	ending := func(i, count int) string { return strings.Join(words[i][len(words[i])-count:], "·") }
	owners := map[string]int{}
	for i := range words {
		for count := 1; count <= min(len(words[i]), longestEnding); count++ {
			owners[ending(i, count)]++
		}
	}
	forms := make([][]string, len(paths))
	for i := range paths {
		forms[i] = []string{joinLevels(paths[i]), joinLevels(trimmed[i]), ""}
		for count := 1; count <= min(len(words[i]), longestEnding); count++ {
			if owners[ending(i, count)] == 1 {
				forms[i][2] = ending(i, count)
				break
			}
		}
	}
	return forms
}

// longestEnding is the number of words in the shortest form of a name, at most.
const longestEnding = 6

// formsOfSingleMacro is shortForms for a macro that is a family by itself. Its short form is the first level of its name
// that no other macro shares.
func formsOfSingleMacro(paths [][]string, index int) []string {
	own, depth := paths[index], 0
	for i, other := range paths {
		if i != index {
			depth = max(depth, sharedParts([][]string{own, other}, fromHead))
		}
	}
	level := joinLevels(own[depth:min(depth+1, len(own))])
	return []string{joinLevels(own), level, regular.fit(level, 7)}
}
