package settings

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"
)

// parse decodes a file, with its keys in lower case. It gives the library viper decoders of our own. Viper's own
// decoders drop all YAML documents but the first and all but one of a repeated key, and read 010 as 8 and a name such
// as 1.10 as 1.1.
func parse(content, format string) (map[string]any, error) {
	v := viper.NewWithOptions(viper.WithDecoderRegistry(decoders{"yaml": decodeYAML, "json": decodeJSON, "toml": decodeTOML}))
	v.SetConfigType(format)
	if err := v.ReadConfig(strings.NewReader(content)); err != nil {
		return nil, errors.Unwrap(err)
	}
	return v.AllSettings(), nil
}

type decoders map[string]decoder

func (d decoders) Decoder(format string) (viper.Decoder, error) { return d[format], nil }

type decoder func(content []byte, into section) error

func (d decoder) Decode(content []byte, into map[string]any) error { return d(content, into) }

var (
	errNoKeys   = errors.New(`found no keys, expected settings such as those that "dualplace init" writes`)
	errRepeated = errors.New("is given twice; keep one, or join the entries in one list")
)

// absent is the value of a key that has none. Viper would drop a nil, and a misspelt key with it.
type absent struct{}

// section maps keys to values, for a whole file or a part of it.
type section map[string]any

// add stores a value. It merges two sections under one key, and refuses a key that already has a different value, in any
// letter case. The key a.b stands for b in the section a.
func (s section) add(key string, value any) error {
	key, innerKey, dotted := strings.Cut(strings.ToLower(key), ".")
	if dotted {
		value = map[string]any{innerKey: value}
	}
	value, err := normalised(value)
	if err != nil {
		return errorUnder(key, err)
	}
	old, given := s[key]
	oldSection, bothSections := old.(map[string]any)
	switch {
	case !given || old == absent{}:
		s[key] = value
	case value == absent{} || reflect.DeepEqual(old, value):
	case bothSections && isSection(value):
		if err := section(oldSection).addAll(value); err != nil {
			return errorUnder(key, err)
		}
	default:
		return errorUnder(key, errRepeated)
	}
	return nil
}

func (s section) addAll(value any) error {
	if !isSection(value) {
		return errNoKeys
	}
	pairs := map[string]any{}
	for key, item := range reflect.ValueOf(value).Seq2() {
		pairs[fmt.Sprint(key)] = item.Interface()
	}
	for _, key := range slices.Sorted(maps.Keys(pairs)) {
		if err := s.add(key, pairs[key]); err != nil {
			return err
		}
	}
	return nil
}

// normalised is the value with each section in it rebuilt by add, and with absent in place of nil and of empty sections.
func normalised(value any) (any, error) {
	switch {
	case value == nil, isSection(value) && reflect.ValueOf(value).Len() == 0:
		return absent{}, nil
	case isSection(value):
		inner := map[string]any{}
		return inner, section(inner).addAll(value)
	case isList(value):
		list := items(value)
		for i, item := range list {
			var err error
			if list[i], err = normalised(item); err != nil {
				return nil, errorUnder(entry(i), err)
			}
		}
		return list, nil
	}
	return value, nil
}

func decodeTOML(content []byte, into section) error {
	tree := map[string]any{}
	if err := toml.Unmarshal(content, &tree); err != nil {
		return err
	}
	return into.addAll(tree)
}

// decodeYAML joins the documents of a file.
func decodeYAML(content []byte, into section) error {
	documents := yaml.NewDecoder(strings.NewReader(expandTabs(string(content))))
	for {
		var document yaml.Node
		var tree any
		err := documents.Decode(&document)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = keepSpelling(&document)
		}
		if err == nil {
			err = document.Decode(&tree)
		}
		if err == nil && tree != nil {
			err = into.addAll(tree)
		}
		if err != nil {
			return err
		}
	}
}

// keepSpelling marks every YAML value as a string, as it would be on the command line. Only the parser of its key knows
// whether it is a number.
func keepSpelling(node *yaml.Node) error {
	switch tag := node.ShortTag(); {
	case node.Style&yaml.TaggedStyle != 0 && (!strings.HasPrefix(tag, "!!") || tag == "!!binary"):
		return fmt.Errorf("line %d: found the tag %s; a text that starts with ! needs quotes", node.Line, tag)
	case node.Kind != yaml.ScalarNode, tag == "!!merge":
	case tag != "!!null":
		node.Tag = "!!str"
	case node.Anchor != "" && node.Value == "":
		return fmt.Errorf("line %d: found &%s and no value; a text that starts with & needs quotes", node.Line, node.Anchor)
	}
	for _, child := range node.Content {
		if err := keepSpelling(child); err != nil {
			return err
		}
	}
	return nil
}

func decodeJSON(content []byte, into section) error {
	content = []byte(blankJSONExtras(string(content)))
	// Unmarshal reports syntax errors with their byte offsets, and limits the depth of nesting.
	if err := json.Unmarshal(content, new(json.RawMessage)); err != nil {
		return err
	}
	tokens := json.NewDecoder(bytes.NewReader(content))
	tokens.UseNumber()
	tree, err := jsonValue(tokens)
	if err != nil || tree == nil {
		return err
	}
	return into.addAll(tree)
}

// jsonValue decodes token by token, since json.Unmarshal would hide a repeated key.
func jsonValue(tokens *json.Decoder) (any, error) {
	opening, err := tokens.Token()
	if _, nested := opening.(json.Delim); !nested {
		return opening, err
	}
	var list []any
	for tokens.More() {
		item, err := jsonValue(tokens)
		if err != nil {
			return nil, err
		}
		list = append(list, item)
	}
	if _, err := tokens.Token(); err != nil || opening == json.Delim('[') {
		return list, err
	}
	object := map[string]any{}
	for pair := range slices.Chunk(list, 2) {
		if err := section(object).add(fmt.Sprint(pair[0]), pair[1]); err != nil {
			return nil, err
		}
	}
	return object, nil
}
