package lefdef

import (
	"context"

	"dualplace/internal/lex"
	"dualplace/internal/source"
)

// maxUnitsPerMicron is fifty times the largest value in the reference.
const maxUnitsPerMicron = 1_000_000

// input is a file that is being read.
type input struct {
	*lex.Scanner
	path  string
	file  *source.File
	lines *source.Lines
}

func openInput(ctx context.Context, path string) (*input, error) {
	file, err := source.Load(ctx, path)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, Diagnostic{File: path, Message: err.Error(), cause: err}
	}
	in := newInput(path, file)
	in.Watch(ctx)
	return in, nil
}

func newInput(path string, file *source.File) *input {
	text, warnings := blankOddSpaces(file.Text)
	in := &input{lex.New(text, 0), path, file, source.NewLines(file.Text)}
	in.Warnings = warnings
	if in.Kind == lex.EOF {
		in.Failf(0, "the file is empty but for comments")
	}
	return in
}

// failure is the error that ended the reading, or nil.
func (in *input) failure(ctx context.Context) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err := in.Err(); err != nil {
		return in.diagnostic(*err)
	}
	return nil
}

func (in *input) warnings() []Diagnostic {
	var list []Diagnostic
	for _, remark := range in.Warnings.List() {
		list = append(list, in.diagnostic(remark))
	}
	return list
}

func (in *input) diagnostic(remark lex.Remark) Diagnostic {
	return Diagnostic{File: in.path, Line: in.lines.Line(remark.Offset), Column: in.lines.Column(remark.Offset), Message: remark.Message}
}

// skipShared steps over a statement that both LEF and DEF have and placement does not need, if that is what comes next.
func (in *input) skipShared(keywords []string) bool {
	switch in.Keyword() {
	case "PROPERTYDEFINITIONS":
		in.SkipBlock("PROPERTYDEFINITIONS")
	case "BEGINEXT":
		in.SkipFreeText("ENDEXT")
	case "&ALIAS":
		in.SkipFreeText("&ENDALIAS")
	case "HISTORY":
		in.SkipFreeText(";")
	case "VERSION", "NAMESCASESENSITIVE", "DIVIDERCHAR", "BUSBITCHARS", "&DEFINE", "&DEFINES", "&DEFINEB":
		in.SkipStatement(keywords...)
	case ";":
		in.Advance()
	default:
		return false
	}
	return true
}

// skipUnknown steps over a statement that the reference lacks. A file that starts with one is in some other language.
func (in *input) skipUnknown(language string, keywords []string) {
	if first := in.PreviousEnd == 0; first || in.Kind != lex.Word {
		in.Expected("a " + language + " statement such as VERSION or " + keywords[0])
		return
	}
	in.Warnings.Addf(in.Offset, "skipped the unknown statement %s", lex.Quote(in.Text))
	in.SkipStatement(keywords...)
}

// checkUnits returns the database units per micron of the statement at offset.
func (in *input) checkUnits(offset int, perMicron float64) int64 {
	if perMicron < 1 || perMicron > maxUnitsPerMicron {
		in.Failf(offset, "found %.10g units per micron, expected 1 to %d", perMicron, maxUnitsPerMicron)
	}
	return int64(perMicron)
}
