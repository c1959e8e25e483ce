package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"strings"
)

//go:embed web
var web embed.FS

// scripts are joined, in this order, into one module.
var scripts = []string{"data.js", "state.js", "heat.js", "paint.js", "panel.js", "sidebar.js", "timing.js", "replay.js", "trade.js", "main.js"}

// WriteHTML writes the interactive report, which needs no other file and no network.
func WriteHTML(w io.Writer, scenes ...Scene) error {
	plans, err := newPlans(scenes)
	if err != nil {
		return err
	}
	return writePage(w, newPageData(scenes, plans))
}

func writePage(w io.Writer, page pageData) error {
	// Marshal escapes < and >, so no name can end the script element that holds the data.
	data, err := json.Marshal(page)
	if err != nil {
		return err
	}
	css, script := source("report.css"), source(scripts...)
	// The browser itself then refuses any request, and any script but ours.
	policy := fmt.Sprintf("default-src 'none'; img-src data:; style-src %s; script-src %s", digest(css), digest(script))
	_, err = strings.NewReplacer(
		"{{policy}}", policy, "{{title}}", html.EscapeString(page.Title),
		"{{css}}", css, "{{data}}", string(data), "{{script}}", script,
	).WriteString(w, source("report.html"))
	return err
}

// source joins embedded files. Browsers hash them with plain line ends, whatever the checkout had.
func source(names ...string) string {
	var joined strings.Builder
	for _, name := range names {
		content, err := web.ReadFile("web/" + name)
		if err != nil {
			panic(err) // the files are compiled in
		}
		joined.Write(content)
	}
	return strings.ReplaceAll(joined.String(), "\r\n", "\n")
}

func digest(content string) string {
	sum := sha256.Sum256([]byte(content))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
