package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
)

func (s *Settings) readFile(path string) error {
	content, guessed, err := readText(path)
	if err != nil {
		return err
	}
	tree, err := s.readContent(path, content)
	// Characters that were not UTF-8 have been guessed. Report that only if one is in a key or a value, and not just in
	// a comment, or if the file is refused.
	suspect := fmt.Sprint(tree)
	if err != nil {
		suspect = content
	}
	first := strings.IndexAny(suspect, guessed)
	if first < 0 {
		return err
	}
	letter, _ := utf8.DecodeRuneInString(suspect[first:])
	before, _, _ := strings.Cut(content, string(letter))
	remark := fmt.Sprintf("%s is not UTF-8 but in a legacy code page, and was read as Windows-1252, which gives %q on line %d; "+
		"if that is wrong, save it as UTF-8", path, letter, 1+strings.Count(before, "\n"))
	if err != nil {
		return fmt.Errorf("%w; %s", err, remark)
	}
	s.Warnings = append(s.Warnings, remark)
	return nil
}

// readContent stores the settings of a file, and also returns its decoded keys and values.
func (s *Settings) readContent(path, content string) (map[string]any, error) {
	tree, err := parse(content, formatOf(path, content))
	if err != nil {
		return nil, syntaxError(path, content, err)
	}
	// A newer format may have keys that are unknown here, and its version is then the better message.
	if number := tree["version"]; !isAbsent(number) {
		if err := version(number); err != nil {
			return nil, locate(path, content, errorUnder("version", err))
		}
	}
	if err := s.allKeys(folderOf(path)).set(tree); err != nil {
		return nil, locate(path, content, err)
	}
	return tree, nil
}

var (
	tomlLine    = regexp.MustCompile(`(?m)^\s*([\w."]+\s*=|\[+\w+\]+\s*$)`)
	indentation = regexp.MustCompile(`(?m)^[ \t]+`)
	spaceIndent = regexp.MustCompile(`(?m)^( +)[^\s#]`)
	codeFence   = regexp.MustCompile("(?m)^```\\w*$")
	// jsonExtra matches a string, to step over it, or else a comment or a comma before a closing bracket.
	jsonExtra = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|//.*|,(?:\s|//.*\n)*[]}]`)
	yamlLine  = regexp.MustCompile(`(?s)line (\d+): (.*)`)
)

// formatOf returns "yaml", "json" or "toml". It decides by the file's extension, and else by its content.
func formatOf(path, content string) string {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".yaml", extension == ".yml", strings.TrimSpace(content) == "":
		return "yaml"
	case extension == ".toml", extension == ".json":
		return extension[1:]
	case strings.HasPrefix(strings.TrimSpace(content), "{"):
		return "json"
	case tomlLine.MatchString(content):
		return "toml"
	}
	return "yaml"
}

// expandTabs replaces each leading tab, which YAML forbids, by the smallest indentation that the file uses.
func expandTabs(content string) string {
	level := "    "
	for _, line := range spaceIndent.FindAllStringSubmatch(content, -1) {
		level = min(level, line[1])
	}
	return indentation.ReplaceAllStringFunc(content, strings.NewReplacer("\t", level).Replace)
}

// blankJSONExtras replaces comments and trailing commas, which JSON forbids, by spaces. Offsets in errors stay right.
func blankJSONExtras(content string) string {
	return jsonExtra.ReplaceAllStringFunc(content, func(extra string) string {
		switch extra[0] {
		case '/':
			return strings.Repeat(" ", len(extra))
		case ',':
			return " " + blankJSONExtras(extra[1:])
		}
		return extra
	})
}

// position is "path:line:column" for a byte offset.
func position(path, content string, offset int) string {
	before := content[:min(max(offset, 0), len(content))]
	return fmt.Sprintf("%s:%d:%d", path, 1+strings.Count(before, "\n"), len(before)-strings.LastIndexByte(before, '\n'))
}

// syntaxError gives the errors of the three decoders one form, with the line at fault.
func syntaxError(path, content string, err error) error {
	if fault, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("%s: not valid JSON: %w", position(path, content, int(fault.Offset)-1), fault)
	}
	if fault, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column := fault.Position()
		return fmt.Errorf("%s:%d:%d: not valid %w", path, line, column, fault)
	}
	if _, ok := errors.AsType[*keyError](err); ok {
		return locate(path, content, err)
	}
	message := err.Error()
	if parts := yamlLine.FindStringSubmatch(message); parts != nil {
		path += ":" + parts[1]
		message = "not valid YAML: " + parts[2]
	}
	if strings.Contains(message, "anchor") || strings.Contains(message, "alphabetic") {
		message += "; a pattern that starts with * needs quotes"
	}
	return fmt.Errorf("%s: %s", path, message)
}

// locate adds the line and column of the key at fault, if a search of the text finds it without doubt.
func locate(path, content string, err error) error {
	if fault, ok := errors.AsType[*keyError](err); ok {
		key := regexp.QuoteMeta(strings.ToValidUTF8(fault.path[len(fault.path)-1], ""))
		// This matches the key outside a comment, followed by ":", "=" or "]". Element 2 of a match is the key's
		// offset.
		found := regexp.MustCompile(`(?im)^(?:[^#\n]*?[^#\w\n])?(`+key+`)["']?\s*[:=\]]`).FindAllStringSubmatchIndex(content, 3)
		switch {
		case len(found) == 2 && errors.Is(fault.cause, errRepeated):
			path = position(path, content, found[1][2])
		case len(found) == 1 || len(found) > 1 && fault.unknown && len(fault.path) == 1:
			path = position(path, content, found[0][2])
		}
	}
	return fmt.Errorf("%s: %w", path, err)
}
