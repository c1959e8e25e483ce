package settings

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/viper"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const maxFileBytes = 16 << 20

func (s *Settings) readFile(path string) error {
	content, guessed, err := readText(path)
	if err != nil {
		return err
	}
	tree, err := parse(content, formatOf(path, content))
	if err != nil {
		return syntaxError(path, content, err)
	}
	if values := fmt.Sprint(tree); strings.ContainsAny(values, guessed) {
		first, _ := utf8.DecodeRuneInString(values[strings.IndexAny(values, guessed):])
		s.Warnings = append(s.Warnings, fmt.Sprintf(
			"%s is not UTF-8, so it was read as Windows-1252, which gives names with %q; if they are misread, save it as UTF-8", path, first))
	}
	// A newer format may have keys that are unknown here, and its version is then the better message.
	if number := tree["version"]; number != nil {
		if err := version(number); err != nil {
			return locate(path, content, under("version", err))
		}
	}
	if err := s.allKeys(filepath.Dir(path)).set(tree); err != nil {
		return locate(path, content, err)
	}
	return nil
}

// readText gives the file as UTF-8 with plain line ends and spaces, however an editor saved it.
// It also returns the characters that are a guess.
func readText(path string) (content, guessed string, err error) {
	file, err := os.Open(path)
	if err != nil {
		return "", "", fmt.Errorf("cannot read the settings: %w", err)
	}
	defer func() { _ = file.Close() }()
	raw, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if err != nil {
		return "", "", fmt.Errorf("cannot read the settings: %w", err)
	}
	if len(raw) > maxFileBytes {
		return "", "", fmt.Errorf("%s: found more than %d MB, expected a settings file", path, maxFileBytes>>20)
	}
	decoded, err := encodingOf(raw).NewDecoder().Bytes(raw)
	if err != nil {
		return "", "", fmt.Errorf("%s: %w; save it as UTF-8", path, err)
	}
	plain := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u00a0", " ", "\ufeff", "", "\u200b", "")
	content, guessed = mendUTF8(decoded)
	content = strings.TrimRight(plain.Replace(content), "\x00\x1a")
	return codeFence.ReplaceAllString(content, ""), guessed, nil
}

// encodingOf goes by the byte-order mark, or by the zero bytes of a first character that is ASCII.
func encodingOf(raw []byte) encoding.Encoding {
	switch {
	case len(raw) >= 4 && raw[2] == 0 && raw[3] == 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(raw, []byte{0, 0}):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(raw, []byte{0xff, 0xfe}), len(raw) >= 2 && raw[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(raw, []byte{0xfe, 0xff}), bytes.HasPrefix(raw, []byte{0}):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return encoding.Nop
}

// mendUTF8 takes each byte that is not UTF-8 for Windows-1252, so a stray one in a comment spoils no name.
func mendUTF8(raw []byte) (text, guessed string) {
	var mended strings.Builder
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
			if !strings.ContainsRune(guessed, r) {
				guessed += string(r)
			}
		}
		mended.WriteRune(r)
		raw = raw[size:]
	}
	return mended.String(), guessed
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

// expandTabs puts one level of the file's own indentation for each leading tab, which YAML forbids.
func expandTabs(content string) string {
	level := "    "
	for _, line := range spaceIndent.FindAllStringSubmatch(content, -1) {
		level = min(level, line[1])
	}
	return indentation.ReplaceAllStringFunc(content, strings.NewReplacer("\t", level).Replace)
}

// blankJSONExtras hides the comments and trailing commas that people type, and keeps all offsets.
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

func parse(content, format string) (map[string]any, error) {
	switch format {
	case "yaml":
		content = expandTabs(content)
	case "json":
		content = blankJSONExtras(content)
	}
	v := viper.New()
	v.SetConfigType(format)
	if err := v.ReadConfig(strings.NewReader(content)); err != nil {
		return nil, err
	}
	tree := v.AllSettings()
	// AllSettings drops keys that have no value, and a misspelt one would go unnoticed.
	for _, key := range v.AllKeys() {
		top, _, _ := strings.Cut(key, ".")
		if _, kept := tree[top]; !kept {
			tree[top] = nil
		}
	}
	return tree, nil
}

func position(path, content string, offset int) string {
	before := content[:min(max(offset, 0), len(content))]
	return fmt.Sprintf("%s:%d:%d", path, 1+strings.Count(before, "\n"), len(before)-strings.LastIndexByte(before, '\n'))
}

func syntaxError(path, content string, err error) error {
	if fault, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("%s: not valid JSON: %w", position(path, content, int(fault.Offset)-1), fault)
	}
	if fault, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column := fault.Position()
		return fmt.Errorf("%s:%d:%d: not valid %w", path, line, column, fault)
	}
	message := strings.TrimPrefix(err.Error(), "While parsing config: ")
	if strings.Contains(message, "cannot unmarshal") {
		return fmt.Errorf("%s: found no keys, expected settings such as those that \"dualplace init\" writes", path)
	}
	if parts := yamlLine.FindStringSubmatch(message); parts != nil {
		path, message = path+":"+parts[1], "not valid YAML: "+parts[2]
	}
	if strings.Contains(message, "anchor") || strings.Contains(message, "alphabetic") {
		message += "; a pattern that starts with * needs quotes"
	}
	return fmt.Errorf("%s: %s", path, message)
}

// locate adds the line and column of the key at fault, where the text leaves no doubt.
func locate(path, content string, err error) error {
	if fault, ok := errors.AsType[*keyError](err); ok {
		key := regexp.QuoteMeta(strings.ToValidUTF8(fault.path[len(fault.path)-1], ""))
		found := regexp.MustCompile(`(?im)^(?:[^#\n]*?[^#\w\n])?(`+key+`)["']?\s*[:=\]]`).FindAllStringSubmatchIndex(content, 2)
		if len(found) == 1 || len(found) > 1 && fault.unknown && len(fault.path) == 1 {
			path = position(path, content, found[0][2])
		}
	}
	return fmt.Errorf("%s: %w", path, err)
}
