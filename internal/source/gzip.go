package source

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

const (
	// Real LEF and DEF pack by less than 50 to 1. Past freeSize bytes, a ratio above maxRatio is refused.
	maxRatio = 200
	freeSize = 64 << 20
	// trustedSize is the most memory taken on the word of the gzip trailer. Larger texts are measured first.
	trustedSize = 512 << 20
)

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }

// unpack allocates the text once, at its size.
func unpack(ctx context.Context, packed []byte) ([]byte, error) {
	var text []byte
	if size := statedSize(packed); size <= min(trustedSize, maxRatio*len(packed)) {
		text = allocate(size)
	}
	size, err := inflate(ctx, packed, text)
	if err == nil && size > len(text) {
		text = allocate(size)
		_, err = inflate(ctx, packed, text)
	}
	if err != nil {
		return nil, err
	}
	return text[:size], nil
}

// statedSize is right for a whole file of one gzip member.
func statedSize(packed []byte) int {
	if len(packed) < 4 {
		return 0
	}
	return int(binary.LittleEndian.Uint32(packed[len(packed)-4:]))
}

// inflate fills text, reads past what does not fit, and returns the whole size.
func inflate(ctx context.Context, packed, text []byte) (size int, err error) {
	input := bytes.NewReader(packed)
	reader, err := gzip.NewReader(input)
	overflow := make([]byte, 32<<10)
	for err == nil {
		target := overflow
		if size < len(text) {
			target = text[size:]
		}
		var n int
		reader.Multistream(false)
		n, err = reader.Read(target)
		size += n
		// Zeros after a member are padding, which gzip ignores too.
		if errors.Is(err, io.EOF) && len(bytes.TrimLeft(packed[len(packed)-input.Len():], "\x00")) > 0 {
			err = reader.Reset(input)
		}
		switch {
		case ctx.Err() != nil:
			return 0, ctx.Err()
		case size > MaxSize:
			return 0, errTooLarge
		case size > freeSize && size > maxRatio*(len(packed)-input.Len()):
			return 0, fmt.Errorf("the gzip data unpacks to more than %d times its size, the limit for files above %d MiB; "+
				"if it really is LEF or DEF, unpack it first", maxRatio, freeSize>>20)
		}
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return 0, errors.New("the gzip data ends too early: the file is cut off; copy or write it again")
	case !errors.Is(err, io.EOF):
		return 0, fmt.Errorf("the gzip data is damaged (%w); copy or write the file again", err)
	}
	return size, nil
}
