// Package grammar runs participle grammars over package lex, a statement at a time, and words their errors for users.
//
// The grammars are LL(1). Their literals match in any letter case.
package grammar

import (
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/internal/lex"
)

// MaxTokens is the length of the longest statement that a grammar takes. It bounds the memory for its tokens.
const MaxTokens = 1_000_000

// Rule is the grammar G. It is built when first used, and may be used by several goroutines.
type Rule[G any] struct {
	parser func() *participle.Parser[G]
	clause bool
}

// Statement is a rule for the tokens up to and including the next semicolon.
func Statement[G any]() Rule[G] { return Rule[G]{parser: sync.OnceValue(build[G])} }

// Clause is a rule for the tokens before the next plus sign or semicolon.
func Clause[G any]() Rule[G] { return Rule[G]{parser: sync.OnceValue(build[G]), clause: true} }

func build[G any]() *participle.Parser[G] {
	return participle.MustBuild[G](participle.Lexer(definition{}), participle.CaseInsensitive("Word"), participle.UseLookahead(0))
}

// Parse steps s over the rule's tokens. If they do not match, s fails and the result is the zero G.
func (r Rule[G]) Parse(s *lex.Scanner) *G {
	tokens, _ := lexer.Upgrade(&stream{scanner: s, clause: r.clause}) // The scanner keeps the errors.
	if s.Err() != nil {
		return new(G)
	}
	parsed, err := r.parser().ParseFromLexer(tokens)
	if err == nil {
		return parsed
	}
	if remark, ok := errors.AsType[*lex.Remark](err); ok {
		s.Fail(remark)
	} else if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		s.ExpectedAt(unexpected.Position().Offset, expectation(unexpected))
	} else {
		s.Failf(tokens.Peek().Pos.Offset, "found a statement that cannot be read: %v", err)
	}
	return new(G)
}

// Memo parses each spelling of a short statement once, for statements that a file repeats by the thousand.
type Memo[G any] map[string]*G

// Parse is rule.Parse, but its result is shared and must not be changed.
func (m Memo[G]) Parse(rule Rule[G], s *lex.Scanner) *G {
	const longest = 40
	start, text := s.Offset, s.Source()
	end := start + strings.IndexByte(text[start:min(len(text), start+longest)], ';') + 1
	if parsed, known := m[text[start:end]]; known {
		s.MoveTo(end)
		return parsed
	}
	parsed := rule.Parse(s)
	if s.Err() == nil && s.PreviousEnd == end {
		m[text[start:end]] = parsed
	}
	return parsed
}

// definition is the lexer as participle sees it.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Word": lexer.TokenType(lex.Word), "Reserved": lexer.TokenType(lex.Reserved),
	}
}

func (definition) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	return &stream{scanner: lex.New(string(text), 0)}, err
}

// stream hands participle the tokens of one statement or clause.
type stream struct {
	scanner      *lex.Scanner
	clause, done bool
	count        int
}

func (t *stream) Next() (lexer.Token, error) {
	s := t.scanner
	if t.count++; t.count > MaxTokens {
		s.Failf(s.Offset, `found a statement of more than %d words, expected ";" within that limit`, MaxTokens)
	}
	position := lexer.Position{Offset: s.Offset}
	if t.done || s.Kind == lex.EOF || t.clause && (s.Kind == lex.Plus || s.Kind == lex.Semicolon) {
		return lexer.EOFToken(position), nil
	}
	token := s.Next()
	t.done = token.Kind == lex.Semicolon
	return lexer.Token{Type: lexer.TokenType(token.Kind), Value: token.Text, Pos: position}, nil
}
