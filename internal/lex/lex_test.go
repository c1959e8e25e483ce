package lex

import (
	"context"
	"flag"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// TestMain seeds the property tests; -rapid.seed overrides it.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	m.Run()
}

func TestWordsEndWhereTheyShould(t *testing.T) {
	for text, want := range map[string][]string{
		"a#b #c\nd":                   {"a#b", "d"},
		"(1 -2)(u(0) x(1));":          {"(", "1", "-2", ")", "(", "u(0)", "x(1)", ")", ";"},
		`long_name\;and\)more\\;next`: {`long_name\;and\)more\\`, ";", "next"},
		`"a \" ; # b";`:               {`"a \" ; # b"`, ";"},
		"+5V + - $x!\xb5\xbb\xff'y":   {"+5V", "+", "-", "$x!\xb5\xbb\xff'y"},
	} {
		var got []string
		for s := New(text, 0); s.Kind != EOF; {
			got = append(got, s.Next().Text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestNumbersAreThoseOfStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[-+]?[0-9]{0,12}\.?[0-9]{0,12}([eE]-?[0-9]?)?|[-.0-9]{1,5}`).Draw(t, "text")
		want, err := strconv.ParseFloat(text, 64)
		if got, ok := Number(text); ok != (err == nil) || got != want {
			t.Fatalf("got %v %v, want %v %v", got, ok, want, err)
		}
	})
}

func BenchmarkScanner(b *testing.B) {
	text := strings.Repeat("    - core/alu/n_1042 ( core/alu/sum_reg\\[12\\] D ) ( core/alu/g20311 ZN ) + USE SIGNAL ;\n", 10_000)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		for s := New(text, 0); s.Kind != EOF; {
			s.Advance()
		}
	}
}

func TestAWatchingScannerStopsWithinAStatement(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := New(strings.Repeat("word ", 10_000)+";", 0).Watch(ctx)
	if s.SkipStatement(); s.Err() == nil || s.Err().Offset > 2000 {
		t.Errorf("got %+v", s.Err())
	}
}
