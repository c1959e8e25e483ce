package lefdef

import (
	"encoding/binary"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(order binary.AppendByteOrder, mark string) func(string) string {
	return func(text string) string {
		var encoded []byte
		for _, unit := range utf16.Encode([]rune(mark + "# µm 𝜇\n" + text)) {
			encoded = order.AppendUint16(encoded, unit)
		}
		return string(encoded)
	}
}

// encodings change a text in ways that Write keeps.
var encodings = map[string]func(string) string{
	"CRLF":                  strings.NewReplacer("\n", "\r\n").Replace,
	"CR":                    strings.NewReplacer("\n", "\r").Replace,
	"byte-order mark":       func(text string) string { return "\ufeff" + text },
	"Latin-1 comments":      strings.NewReplacer(";\n", "; # 5 \xb5m \xa0\xff\n").Replace,
	"UTF-16LE":              inUTF16(binary.LittleEndian, "\ufeff"),
	"UTF-16BE":              inUTF16(binary.BigEndian, "\ufeff"),
	"UTF-16LE with no mark": inUTF16(binary.LittleEndian, ""),
	"no last line end":      strings.TrimSpace,
}

var spellings = map[string]func(string) string{
	"tabs":                     strings.NewReplacer(" ", "\t").Replace,
	"no space before ;":        strings.NewReplacer(" ;", ";").Replace,
	"no space after ;":         func(text string) string { return regexp.MustCompile(`;\s+`).ReplaceAllString(text, ";") },
	"doubled ;":                strings.NewReplacer(";\n", "; ;\n").Replace,
	"no space in parentheses":  strings.NewReplacer(" ) ( ", ")(", "( ", "(", " )", ")").Replace,
	"; on its own line":        strings.NewReplacer(" ;", "\n ;").Replace,
	"lower-case keywords":      strings.ToLower,
	"gzip":                     gzipped,
	"gzip in several members":  func(text string) string { return gzipped(text[:99]) + gzipped(text[99:]) + gzipped("") },
	"gzip padded with zeros":   func(text string) string { return gzipped(text) + strings.Repeat("\x00", 512) },
	"DOS end-of-file mark":     func(text string) string { return text + "\x1a" },
	"backslash as the divider": strings.NewReplacer(`"/"`, `"\"`).Replace,
}

func TestHoweverAFileIsSavedItMeansTheSame(t *testing.T) {
	design, tech, cells := sample(t, "design.def"), sample(t, "tech.lef"), sample(t, "cells.lef")
	for _, ways := range []map[string]func(string) string{encodings, spellings} {
		for name, save := range ways {
			t.Run(name, func(t *testing.T) {
				// In lower case, "( pin x )" would be ambiguous.
				design := strings.NewReplacer("- pin ", "- u2 ", "( pin ", "( u2 ", "rest pin", "rest u2").Replace(design)
				got, err := ReadDEF(t.Context(), saved(t, save(design)))
				if err != nil {
					t.Fatal(err)
				}
				equal(t, "design", meaning(t, got), meaning(t, mustDEF(t, design)))
				equal(t, "library", meaning(t, mustLEF(t, save(tech), save(cells))), meaning(t, mustLEF(t, tech, cells)))
			})
		}
	}
}

func TestLinesAreCountedWhateverEndsThem(t *testing.T) {
	for _, name := range []string{"CRLF", "CR", "byte-order mark", "Latin-1 comments"} {
		_, err := parseDEF(t, encodings[name](edited(t, "design.def", "10.6", "ten")))
		saysThat(t, err, `f:28:28: found "ten"`)
	}
}
