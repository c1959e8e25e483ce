package earlier

import (
	"context"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"dualplace/internal/lex"
)

// fromLibreLaneCfg reads the file of MACRO_PLACEMENT_CFG, whose lengths are microns.
func fromLibreLaneCfg(_ context.Context, path, text string) (instances []Instance, err error) {
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		if len(words) != 4 {
			return nil, fmt.Errorf("%s:%d: found %s, expected a name, x and y in microns, and an orientation", path, i+1, lex.Quote(strings.TrimSpace(line)))
		}
		in := Instance{Name: words[0], unitsPerMicron: 1}
		if err := in.parsePlace(words[1], words[2], words[3]); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
		instances = append(instances, in)
	}
	return instances, nil
}

// fromLibreLaneMacros reads the instances under MACROS, in a whole configuration or in what --librelane-macros wrote.
func fromLibreLaneMacros(_ context.Context, path, text string) (instances []Instance, err error) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		message := strings.TrimPrefix(err.Error(), "yaml:")
		return nil, fmt.Errorf("%s:%s", path, strings.TrimPrefix(message, " line "))
	}
	r := &yamlReader{path: path}
	var masters *yaml.Node
	if len(document.Content) > 0 {
		masters = r.value(document.Content[0], "MACROS")
	}
	if masters == nil && r.err == nil {
		return nil, fmt.Errorf("%s: found no MACROS, expected LibreLane's configuration, or what --librelane-macros wrote", path)
	}
	for _, master := range r.entries(masters) {
		for _, entry := range r.entries(r.value(master.value, "instances")) {
			if in, placed := r.instance(master.key.Value, entry); placed {
				instances = append(instances, in)
			}
		}
	}
	return instances, r.err
}

// yamlReader walks a document, and keeps its first error.
type yamlReader struct {
	path string
	err  error
}

type yamlEntry struct{ key, value *yaml.Node }

func (r *yamlReader) failf(at *yaml.Node, format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s:%d: %s", r.path, at.Line, fmt.Sprintf(format, args...))
	}
}

// entries lists those entries of a mapping that are not null. A missing mapping has none.
func (r *yamlReader) entries(mapping *yaml.Node) (entries []yamlEntry) {
	if mapping == nil {
		return nil
	}
	if mapping.Kind != yaml.MappingNode {
		r.failf(mapping, "found a list or a single value, expected keys and their values, as in LibreLane's MACROS")
		return nil
	}
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		value := mapping.Content[i+1]
		if value.Kind == yaml.AliasNode {
			value = value.Alias
		}
		if value.Tag != "!!null" {
			entries = append(entries, yamlEntry{mapping.Content[i], value})
		}
	}
	return entries
}

// value is nil if the mapping lacks the key.
func (r *yamlReader) value(mapping *yaml.Node, key string) *yaml.Node {
	for _, entry := range r.entries(mapping) {
		if entry.key.Value == key {
			return entry.value
		}
	}
	return nil
}

func (r *yamlReader) instance(master string, entry yamlEntry) (in Instance, placed bool) {
	in = Instance{Name: entry.key.Value, Master: master, unitsPerMicron: 1}
	location, orientation := r.value(entry.value, "location"), r.value(entry.value, "orientation")
	if location == nil {
		return in, false
	}
	if location.Kind != yaml.SequenceNode || len(location.Content) != 2 || orientation == nil {
		r.failf(entry.key, `the instance %s needs a "location" of [x, y] in microns, and an "orientation"`, lex.Quote(in.Name))
		return in, false
	}
	if err := in.parsePlace(location.Content[0].Value, location.Content[1].Value, orientation.Value); err != nil {
		r.failf(entry.key, "%v", err)
	}
	return in, true
}
