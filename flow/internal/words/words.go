package words

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Count gives "1 macro" or "2 macros".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// List joins the first names, up to most, and counts the rest.
func List(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// Microns prints database units as microns, with every decimal and no unit.
func Microns(length, unitsPerMicron int64) string {
	return strconv.FormatFloat(float64(length)/float64(unitsPerMicron), 'f', -1, 64)
}

// Nearest is the choice that word is most likely a misspelling of, or "" if none is close.
func Nearest(word string, choices []string) string {
	word = strings.ToLower(word)
	best := ""
	// A choice is close within 2 edits, or a third of the word's length if that is more.
	least := max(2, len(word)/3) + 1
	for _, choice := range choices {
		lower := strings.ToLower(choice)
		distance := levenshtein.ComputeDistance(word, lower)
		// Where one contains the other, and both have 4 letters or more, they count as close.
		if min(len(word), len(lower)) >= 4 && (strings.Contains(lower, word) || strings.Contains(word, lower)) {
			distance = min(distance, 2)
		}
		if distance < least && distance < len(word) {
			best = choice
			least = distance
		}
	}
	return best
}
