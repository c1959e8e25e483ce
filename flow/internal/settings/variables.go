package settings

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	variablePrefix  = "DUALPLACE_"
	algorithmPrefix = variablePrefix + "ALGORITHM_"
)

// setFromVariables stores the value of each key whose environment variable is set. The name of that variable is the
// prefix, then the key in upper case.
func (k keys) setFromVariables(prefix string, variables map[string]string) error {
	for _, key := range k.names() {
		name := prefix + strings.ToUpper(key)
		content, set := variables[name]
		if !set {
			continue
		}
		var value any = content
		// Spaces separate the items of a list, unless the whole value is the name of one file.
		if slices.Contains(listKeys, key) && !exists(content) {
			value = strings.Fields(content)
		}
		store := k[key]
		if err := store(value); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// warnOfMistypedVariables warns of the unknown DUALPLACE_ variables that are close to a setting's name. Others may
// belong to the user's scripts.
func warnOfMistypedVariables(variables map[string]string) (warnings []string) {
	var s Settings
	known := []string{variablePrefix + "CONFIG"}
	for _, key := range s.flagKeys("").names() {
		known = append(known, variablePrefix+strings.ToUpper(key))
	}
	for _, key := range s.algorithmKeys().names() {
		known = append(known, algorithmPrefix+strings.ToUpper(key))
	}
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		key, ours := strings.CutPrefix(strings.ToUpper(name), variablePrefix)
		if !ours || slices.Contains(known, name) || key == "VERSION" {
			continue
		}
		// A name counts as mistyped if it lacks ALGORITHM_, or needs one edit for every four letters, and two at most.
		meant := slices.IndexFunc(known, func(other string) bool {
			return other == algorithmPrefix+key || levenshtein.ComputeDistance(variablePrefix+key, other) <= min(len(key)/4, 2)
		})
		if s.allKeys("")[strings.ToLower(key)] != nil && !slices.Contains(known, variablePrefix+key) {
			warnings = append(warnings, fmt.Sprintf("%s is ignored; %s stands only in a settings file", name, strings.ToLower(key)))
		} else if meant >= 0 {
			warnings = append(warnings, fmt.Sprintf("%s is ignored; did you mean %s?", name, known[meant]))
		}
	}
	return warnings
}
