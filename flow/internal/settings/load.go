package settings

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"dualplace/internal/usual"
)

// Load reads the settings file, then the variables of environ ("NAME=value"), then the flags, which are keyed as in
// the file. Each overrides the one before. The flag or variable "config" names the file.
func Load(flags map[string]any, environ []string) (*Settings, error) {
	variables := map[string]string{}
	for _, entry := range environ {
		if name, value, _ := strings.Cut(entry, "="); strings.TrimSpace(value) != "" {
			variables[name] = value
		}
	}
	s := &Settings{RowMargin: Point{usual.RowMargin, usual.RowMargin}, Config: variables[variablePrefix+"CONFIG"]}
	s.Warnings = warnOfMistypedVariables(variables)
	flags = maps.Clone(flags)
	config := any(s.Config)
	if path, given := flags["config"]; given && path != nil {
		config = path
	}
	delete(flags, "config")
	var err error
	if s.Config, err = pathFrom("")(config); err != nil {
		return nil, fmt.Errorf("--config: %w", err)
	}
	if s.Config != "" {
		if err := s.readFile(s.Config); err != nil {
			return nil, err
		}
	}
	if err := s.flagKeys("").setFromVariables(variablePrefix, variables); err != nil {
		return nil, err
	}
	if err := s.algorithmKeys().setFromVariables(algorithmPrefix, variables); err != nil {
		return nil, err
	}
	if err := s.allKeys("").set(flags); err != nil {
		if fault, ok := errors.AsType[*keyError](err); ok && s.flagKeys("")[fault.path[0]] != nil {
			fault.path[0] = "--" + strings.ReplaceAll(fault.path[0], "_", "-")
		}
		return nil, err
	}
	if s.MinChannel > 0 && s.MaxEmptyChannel >= s.MinChannel {
		// No channel can be both wider than MaxEmptyChannel and narrower than MinChannel, so the channel rule is off.
		s.MinChannel = 0
	}
	return s, nil
}
