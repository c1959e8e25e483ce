package export

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"dualplace/flow/internal/words"
)

// libreLaneName undoes the escaping of brackets, which LibreLane adds itself.
var libreLaneName = strings.NewReplacer(`\[`, "[", `\]`, "]").Replace

// LibreLaneGrid is the step that LibreLane rounds each location to, in database units. It is prime, so its least common
// multiple with a grid that it does not divide is their product.
const LibreLaneGrid = 5

// LibreLaneFinds reports whether LibreLane can match a DEF name after reading it from its placement file. LibreLane
// passes the names of its setting MACROS through such a file too.
func LibreLaneFinds(name string) bool {
	escaped := strings.NewReplacer("[", `\[`, "]", `\]`).Replace(libreLaneName(name))
	return escaped == name && utf8.ValidString(name) && !strings.Contains(name, "#") && !strings.ContainsFunc(name, unicode.IsSpace)
}

// LibreLaneCfg writes LibreLane's placement file. It replaces the locations of MACROS, so it lists the fixed macros too.
func (p Placement) LibreLaneCfg(w io.Writer) error {
	var text strings.Builder
	text.WriteString("# A macro placement by dualplace, for MACRO_PLACEMENT_CFG: name, x and y in microns, orientation.\n")
	for _, m := range p.Macros {
		fmt.Fprintf(&text, "%s %s %s %v\n", libreLaneName(m.Name), p.microns(m.At.X), p.microns(m.At.Y), m.At.Orient)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// LibreLaneJSON writes the instances of LibreLane's MACROS, to be merged into config.json.
func (p Placement) LibreLaneJSON(w io.Writer) error {
	var masters []string
	for _, group := range p.byMaster() {
		var instances []string
		for _, m := range group {
			instances = append(instances, "        "+p.instance(m))
		}
		masters = append(masters, fmt.Sprintf("    %s: {\n      \"instances\": {\n%s\n      }\n    }",
			quote(group[0].Master), strings.Join(instances, ",\n")))
	}
	_, err := fmt.Fprintf(w, "{\n  \"MACROS\": {\n%s\n  }\n}\n", strings.Join(masters, ",\n"))
	return err
}

// LibreLaneYAML writes the instances of LibreLane's MACROS for config.yaml.
func (p Placement) LibreLaneYAML(w io.Writer) error {
	var text strings.Builder
	text.WriteString("# A macro placement by dualplace. Put each \"instances\" beside the gds and lef of its master.\nMACROS:\n")
	for _, group := range p.byMaster() {
		fmt.Fprintf(&text, "  %s:\n    instances:\n", quote(group[0].Master))
		for _, m := range group {
			fmt.Fprintf(&text, "      %s\n", p.instance(m))
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// instance is the entry of one macro, in a form that is valid as JSON and as YAML.
func (p Placement) instance(m Macro) string {
	return fmt.Sprintf(`%s: {"location": [%s, %s], "orientation": "%v"}`,
		quote(libreLaneName(m.Name)), p.microns(m.At.X), p.microns(m.At.Y), m.At.Orient)
}

func (p Placement) microns(length int64) string { return words.Microns(length, p.UnitsPerMicron) }

func (p Placement) byMaster() [][]Macro {
	var groups [][]Macro
	index := map[string]int{}
	for _, m := range p.Macros {
		if _, known := index[m.Master]; !known {
			index[m.Master] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[m.Master]] = append(groups[index[m.Master]], m)
	}
	return groups
}

func quote(text string) []byte {
	quoted, _ := json.Marshal(text) //nolint:errchkjson // A string always encodes.
	return quoted
}
