package report

import (
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// typeface measures and outlines text in ems: multiples of the font size. It is safe for concurrent use.
type typeface struct {
	font   func() *sfnt.Font
	glyphs sync.Map
}

// glyph is the shape of one character. advance is its width, in ems.
type glyph struct {
	advance float64
	// outline has emUnits to the em, and y grows downward.
	outline sfnt.Segments
}

const emUnits = 2048

var regular, bold = newTypeface(goregular.TTF), newTypeface(gobold.TTF)

func newTypeface(ttf []byte) *typeface {
	return &typeface{font: sync.OnceValue(func() *sfnt.Font {
		parsed, err := sfnt.Parse(ttf)
		if err != nil {
			panic(err) // the font is compiled in
		}
		return parsed
	})}
}

// glyph looks up a character. For one that the font lacks, it gives the font's empty box.
func (t *typeface) glyph(r rune) *glyph {
	if known, ok := t.glyphs.Load(r); ok {
		return known.(*glyph)
	}
	// These calls fail only on a damaged font, and then give a blank.
	index, _ := t.font().GlyphIndex(nil, r)
	advance, _ := t.font().GlyphAdvance(nil, index, fixed.Int26_6(emUnits), font.HintingNone)
	outline, _ := t.font().LoadGlyph(nil, index, fixed.Int26_6(emUnits), nil)
	g := &glyph{float64(advance) / emUnits, outline}
	t.glyphs.Store(r, g)
	return g
}

func (t *typeface) width(s string) (ems float64) {
	for _, r := range s {
		ems += t.glyph(r).advance
	}
	return ems
}

// fit cuts out the middle of a text that is wider than ems, since names differ most at their ends.
func (t *typeface) fit(s string, ems float64) string {
	if t.width(s) <= ems {
		return s
	}
	runes := []rune(s)
	head, tail := 0, len(runes)
	for room := ems - t.width("…"); head < tail; {
		atHead := head <= len(runes)-tail
		next := runes[tail-1]
		if atHead {
			next = runes[head]
		}
		room -= t.glyph(next).advance
		if room < 0 {
			break
		}
		if atHead {
			head++
		} else {
			tail--
		}
	}
	return string(runes[:head]) + "…" + string(runes[tail:])
}
