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

func (k keys) setFromVariables(prefix string, variables map[string]string) error {
	for _, key := range k.names() {
		name := prefix + strings.ToUpper(key)
		content, set := variables[name]
		if !set {
			continue
		}
		var value any = content
		// The spaces may be those of one file's name.
		if slices.Contains(listKeys, key) && !exists(content) {
			value = strings.Fields(content)
		}
		if err := k[key](value); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// strayVariables warns of those that were surely meant as settings. Others may belong to the user's scripts.
func strayVariables(variables map[string]string) (warnings []string) {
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
