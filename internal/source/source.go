// Package source turns an input file into text: it unpacks gzip, decodes UTF-16, and names files that are something else.
package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"

	"dualplace/internal/pipe"
)

// MaxSize is the largest text in bytes. It lets an offset fit 32 bits.
const MaxSize = 1<<32 - 1

// readStep is how much is read between two looks at the context and the limits.
const readStep = 4 << 20

var errTooLarge = errors.New("the text is larger than the limit of 4 GiB")

// File is the text of a file.
type File struct {
	Text string
	// utf16 is the file's encoding where Text is not its very bytes.
	utf16 encoding.Encoding
}

// Load reads a file or a pipe. Its errors leave out the path.
func Load(ctx context.Context, path string) (*File, error) {
	var data []byte
	err := pipe.Use(ctx, path, os.O_RDONLY, func(file *os.File) (err error) {
		data, err = readAll(ctx, file)
		return err
	})
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read the file: %w", pathErr.Err)
	}
	if err != nil {
		return nil, err
	}
	return Decode(ctx, data)
}

// Decode makes a File of a file's content, which must not change afterwards.
func Decode(ctx context.Context, data []byte) (file *File, err error) {
	if isGzip(data) {
		if data, err = unpack(ctx, data); err != nil {
			return nil, err
		}
	}
	file = &File{utf16: detectUTF16(data)}
	if file.utf16 != nil {
		if data, err = decodeUTF16(file.utf16, data); err != nil {
			return nil, err
		}
	}
	if err := checkIsText(data); err != nil {
		return nil, err
	}
	file.Text = unsafe.String(unsafe.SliceData(data), len(data)) // A copy would double the peak memory.
	return file, nil
}

// IsUTF16 reports whether the file was decoded from UTF-16.
func (f *File) IsUTF16() bool { return f.utf16 != nil }

// Write writes pieces of text in the file's encoding.
func (f *File) Write(w io.Writer, pieces []string) error {
	if f.utf16 == nil {
		return writePieces(w, pieces)
	}
	encoder := transform.NewWriter(w, f.utf16.NewEncoder())
	if err := writePieces(encoder, pieces); err != nil {
		return err
	}
	return encoder.Close()
}

func writePieces(w io.Writer, pieces []string) error {
	for _, piece := range pieces {
		// io.WriteString would copy a piece, which can be most of the file, for writers that take only bytes.
		if _, err := w.Write(unsafe.Slice(unsafe.StringData(piece), len(piece))); err != nil { // Writers only read.
			return err
		}
	}
	return nil
}

func readAll(ctx context.Context, file *os.File) ([]byte, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > MaxSize {
		return nil, errTooLarge
	}
	var data bytes.Buffer
	data.Grow(int(info.Size()) + bytes.MinRead)
	for {
		n, err := data.ReadFrom(io.LimitReader(file, readStep))
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil || n < readStep:
			return data.Bytes(), err
		case data.Len() > MaxSize:
			return nil, errTooLarge
		case data.Len() == readStep && !isGzip(data.Bytes()) && detectUTF16(data.Bytes()) == nil:
			// Do not load gigabytes of something else.
			if err := checkIsText(data.Bytes()); err != nil && !errors.Is(err, ErrEmpty) {
				return nil, err
			}
		}
	}
}
