package settings

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

const variablePrefix = "DUALPLACE_"

// Load reads the settings file, then the variables of environ ("NAME=value"), then the flags, which are keyed as in
// the file. Each overrides the one before. The flag or variable "config" names the file.
func Load(flags map[string]any, environ []string) (*Settings, error) {
	variables := map[string]string{}
	for _, entry := range environ {
		if name, value, _ := strings.Cut(entry, "="); strings.TrimSpace(value) != "" {
			variables[name] = value
		}
	}
	s := &Settings{RowMargin: Point{2, 2}, Config: variables[variablePrefix+"CONFIG"]}
	flags = maps.Clone(flags)
	if path, given := flags["config"]; given {
		s.Config = word(path)
		delete(flags, "config")
	}
	if s.Config != "" {
		if err := s.readFile(s.Config); err != nil {
			return nil, err
		}
	}
	if err := s.flagKeys("").setFromVariables(variablePrefix, variables); err != nil {
		return nil, err
	}
	if err := s.algorithmKeys().setFromVariables(variablePrefix+"ALGORITHM_", variables); err != nil {
		return nil, err
	}
	if err := s.allKeys("").set(flags); err != nil {
		if fault, ok := errors.AsType[*keyError](err); ok && s.flagKeys("")[fault.path[0]] != nil {
			fault.path[0] = "--" + strings.ReplaceAll(fault.path[0], "_", "-")
		}
		return nil, err
	}
	if s.MinChannel > 0 && s.MaxEmptyChannel >= s.MinChannel {
		// Every width is then allowed.
		s.MinChannel = 0
	}
	return s, nil
}

func (k keys) setFromVariables(prefix string, variables map[string]string) error {
	for _, key := range k.names() {
		name := prefix + strings.ToUpper(key)
		content, set := variables[name]
		if !set {
			continue
		}
		var value any = content
		if slices.Contains(listKeys, key) {
			value = strings.Fields(content)
		}
		if err := k[key](value); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
