package lefdef

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"dualplace/internal/source"
)

func sample(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// edited is a sample with the first of each old text replaced by the new one after it.
func edited(t testing.TB, name string, oldAndNew ...string) string {
	t.Helper()
	text := sample(t, name)
	for i := 0; i < len(oldAndNew); i += 2 {
		if !strings.Contains(text, oldAndNew[i]) {
			t.Fatalf("%s lacks %q", name, oldAndNew[i])
		}
		text = strings.Replace(text, oldAndNew[i], oldAndNew[i+1], 1)
	}
	return text
}

func saved(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

// parseDEF is ReadDEF of a file named f.
func parseDEF(t testing.TB, content string) (*Design, error) {
	file, err := source.Decode(t.Context(), []byte(content))
	if err != nil {
		return nil, err
	}
	return readDesign(t.Context(), newInput("f", file))
}

// parseLEF is ReadLEF of files named f.
func parseLEF(t testing.TB, contents ...string) (*Library, error) {
	var files []*lefReader
	for _, content := range contents {
		file, err := source.Decode(t.Context(), []byte(content))
		if err != nil {
			return nil, err
		}
		read, err := readLibraryFile(t.Context(), newInput("f", file))
		if err != nil {
			return nil, err
		}
		files = append(files, read)
	}
	return mergeLibrary(files), nil
}

func mustDEF(t testing.TB, content string) *Design {
	t.Helper()
	design, err := parseDEF(t, content)
	if err != nil {
		t.Fatal(err)
	}
	return design
}

func mustLEF(t testing.TB, contents ...string) *Library {
	t.Helper()
	library, err := parseLEF(t, contents...)
	if err != nil {
		t.Fatal(err)
	}
	return library
}

// meaning is a design or a library without its warnings and its places in files.
func meaning(t testing.TB, model any) any {
	t.Helper()
	var tree any
	if text, err := json.Marshal(model); err != nil || json.Unmarshal(text, &tree) != nil {
		t.Fatal("the model does not pass through JSON:", err)
	}
	var prune func(any)
	prune = func(node any) {
		switch node := node.(type) {
		case map[string]any:
			delete(node, "Warnings")
			delete(node, "File")
			delete(node, "Line")
			for _, child := range node {
				prune(child)
			}
		case []any:
			for _, child := range node {
				prune(child)
			}
		}
	}
	prune(tree)
	return tree
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func saysThat(t testing.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("\n got %v\nwant %s", err, want)
	}
}

func warnsOnce(t testing.TB, warnings []Diagnostic, want string) {
	t.Helper()
	if len(warnings) != 1 {
		t.Fatalf("got the warnings %v, want only %s", warnings, want)
	}
	saysThat(t, warnings[0], want)
}
