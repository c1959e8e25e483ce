package def

import (
	"context"
	"strings"

	"dualplace/internal/lex"
	"dualplace/internal/parallel"
)

const (
	// batchSize is the bytes of text that one goroutine takes at a time.
	batchSize = 64 << 10
	// widestWave is the most batches that are cut ahead.
	widestWave = 256
)

// SkipEntry steps past the semicolon of an entry.
func SkipEntry(s *lex.Scanner) {
	for skipArguments(s); s.Accept(lex.Plus); {
		skipArguments(s)
	}
	s.Expect(lex.Semicolon)
}

// ReadEntries reads the entries of a section, up to its END, in parallel. It calls read after each entry's minus sign,
// with the batch that is to hold the entry, and returns the batches in order and the number of entries.
//
// Finding the true borders of entries would take a pass over the text, so they are guessed from the look of a line.
// A batch counts only if the one before it ended just where it starts; else reading goes on from the true border.
func ReadEntries[B any](ctx context.Context, s *lex.Scanner, read func(*lex.Scanner, *B)) (batches []*B, entries int) {
	for width := 1; atEntry(s) && ctx.Err() == nil; width = min(4*width, widestWave) {
		borders := guessBorders(s.Source(), s.Offset, width)
		wave := make([]batch[B], len(borders)-1)
		parallel.While(ctx, len(wave), func(i int) bool {
			wave[i].read(lex.New(s.Source(), borders[i]).Watch(ctx), borders[i+1], read)
			return atEntry(wave[i].scanner) && wave[i].scanner.Offset == borders[i+1] && ctx.Err() == nil
		})
		for i, b := range wave {
			if b.scanner == nil || borders[i] != s.Offset || !atEntry(s) {
				width = 1
				break
			}
			batches, entries = append(batches, b.content), entries+b.entries
			s.Warnings.Merge(b.scanner.Warnings)
			if err := b.scanner.Err(); err != nil {
				s.Fail(err)
			}
			s.MoveTo(b.scanner.PreviousEnd)
		}
	}
	return batches, entries
}

// BatchCapacity estimates the entries of the batch that starts where s stands. Growing it by append would triple its memory.
func BatchCapacity(s *lex.Scanner) int {
	ahead := s.Source()[s.Offset:]
	return strings.Count(ahead[:min(len(ahead), batchSize)], ";") + 2
}

// atEntry takes a stray semicolon for an empty entry.
func atEntry(s *lex.Scanner) bool { return s.Kind == lex.Minus || s.Kind == lex.Semicolon }

type batch[B any] struct {
	content *B
	entries int
	scanner *lex.Scanner
}

// read takes the entries that start before limit.
func (b *batch[B]) read(s *lex.Scanner, limit int, read func(*lex.Scanner, *B)) {
	content, entries := new(B), 0
	for atEntry(s) && s.Offset < limit {
		if s.Next().Kind == lex.Minus {
			read(s, content)
			entries++
		}
	}
	*b = batch[B]{content, entries, s}
}

// guessBorders returns start and the ends of up to count batches. It stops early at an entry longer than a batch.
func guessBorders(text string, start, count int) []int {
	borders := []int{start}
	for range count {
		from := min(len(text), borders[len(borders)-1]+batchSize)
		found := entryLine(text[from:min(len(text), from+batchSize)])
		if found < 0 {
			return append(borders, from)
		}
		borders = append(borders, from+found)
	}
	return borders
}

// entryLine is the offset of the first minus sign that starts a line and stands alone, or -1.
func entryLine(text string) int {
	for rest, more := text, true; more; {
		_, rest, more = strings.Cut(rest, "\n")
		if rest = strings.TrimLeft(rest, " \t"); len(rest) > 1 && rest[0] == '-' && rest[1] <= ' ' {
			return len(text) - len(rest)
		}
	}
	return -1
}
