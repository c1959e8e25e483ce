package verilog

import (
	"context"
	"fmt"
	"strings"

	"dualplace/internal/lex"
)

// parser reads one file.
type parser struct {
	*lex.Scanner
	all        *Modules
	directives *directives
	// current is the module that is being read. The maps hold its names.
	current       *module
	signalOf      map[string]int32
	instanceNames map[string]struct{}
}

func (all *Modules) parse(ctx context.Context, f *file) error {
	all.files = append(all.files, f)
	all.bitsLeft += bitsPerByte * len(f.text)
	p := &parser{all: all, directives: newDirectives(f, all.defined)}
	p.Scanner = lex.NewSplitting(f.text, 0, p.directives.split).Watch(ctx)
	for p.Kind != lex.EOF {
		switch p.Text {
		case "module", "macromodule":
			p.module(ctx, f)
		case "primitive":
			p.skipPast("endprimitive")
		case ";":
			p.Advance()
		case "VERSION", "DESIGN", "MACRO":
			p.Failf(p.Offset, `found %s, expected "module"; this is a LEF or DEF file, given as Verilog`, lex.Quote(p.Text))
		case "package", "import", "typedef", "interface":
			p.Fail(notSynthesised(p.Token))
		default:
			p.Expected(`"module"`)
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if fault := p.Err(); fault != nil {
		return f.diagnostic(*fault)
	}
	return nil
}

func (p *parser) scannerAt(offset int) *lex.Scanner {
	return lex.NewSplitting(p.Source(), offset, p.directives.split)
}

func (p *parser) module(ctx context.Context, f *file) {
	p.current = &module{file: f, offset: p.Next().Offset}
	p.preallocate()
	if p.Kind != lex.Word {
		p.Expected("a module's name")
		return
	}
	p.current.name = plainName(p.Text)
	p.header()
	for p.Text != "endmodule" && p.Err() == nil {
		p.item()
	}
	if p.Err() != nil {
		p.abandonModule(ctx)
	}
	// SystemVerilog may repeat the name.
	p.Advance()
	if p.accept(":") {
		p.Advance()
	}
	p.all.add(p.current)
}

// preallocate estimates the module's size from its punctuation. Growing the lists by append would triple their memory.
func (p *parser) preallocate() {
	const minInstanceBytes, minConnectionBytes = 32, 8
	text, _, _ := strings.Cut(p.Source()[p.Offset:], "endmodule")
	instances := min(strings.Count(text, ");"), len(text)/minInstanceBytes)
	connections := min(strings.Count(text, "("), len(text)/minConnectionBytes)
	signals := instances + instances/4
	p.current.instances, p.instanceNames = make([]instance, 0, instances), make(map[string]struct{}, instances)
	p.current.signals, p.signalOf = make([]signal, 0, signals), make(map[string]int32, signals)
	p.current.connections, p.current.terms = make([]connection, 0, connections), make([]term, 0, connections)
}

func (p *parser) item() {
	switch {
	case p.Text == "logic" || p.Text == "wire":
		p.wires()
	case p.Kind == lex.Word:
		p.instances()
	case reserved[p.Text] == qualifier:
		p.declaration()
	case p.Text == "assign":
		p.assigns()
	case p.Text == "tran":
		p.tran()
	case p.Text == "specify":
		p.skipPast("endspecify")
	case p.Kind == lex.Semicolon || p.Kind == lex.Reserved && strings.Contains(p.Text, "param"):
		p.skipPast(";")
	default:
		p.Expected(`an instance, a declaration, "assign" or "endmodule"`)
	}
}

// abandonModule stores the scanner's error in the module and skips to its endmodule. If there is none, the error stays
// in the scanner and ends the file. If the module looks like RTL, the error says so.
func (p *parser) abandonModule(ctx context.Context) {
	fault := p.Err()
	var rtlError *lex.Remark
	rest := p.scannerAt(p.current.offset + len("module")).Watch(ctx)
	for previous := ""; rest.Kind != lex.EOF && rest.Text != "endmodule" && rest.Text != "module"; previous = rest.Next().Text {
		// An operator, or a name where an index should be (a parameter or a variable), is a sign of RTL.
		computed := rest.Kind == lex.Mark && strings.ContainsAny(rest.Text, "~!&|^+-*/%?<>@") ||
			rest.Kind == lex.Word && (previous == "[" || previous == ":")
		if rtlError == nil && (reserved[rest.Text] == behaviour || computed && rest.Offset == fault.Offset) {
			rtlError = notSynthesised(rest.Token)
		}
	}
	if rtlError != nil {
		fault = rtlError
	}
	if rest.Text == "endmodule" {
		p.Scanner, p.current.parseError = rest, fault
		return
	}
	*p.Err() = *fault
}

func notSynthesised(found lex.Token) *lex.Remark {
	return &lex.Remark{Offset: found.Offset, Message: fmt.Sprintf("found %s, expected only wires and instances of library cells: "+
		"this Verilog is not synthesised; give the netlist that synthesis writes, not the RTL", lex.Quote(found.Text))}
}

// plainName drops the backslash of an escaped name, which is no part of it.
func plainName(word string) string { return strings.TrimPrefix(word, `\`) }

func (p *parser) name(what string) string {
	if p.Kind != lex.Word {
		p.Expected(what)
	}
	return plainName(p.Next().Text)
}

func (p *parser) accept(text string) bool {
	found := p.Text == text
	if found {
		p.Advance()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.Expected(lex.Quote(text))
	}
}

func (p *parser) skipPast(end string) {
	for p.Kind != lex.EOF && p.Text != end && p.Text != "endmodule" {
		p.Advance()
	}
	p.expect(end)
}
