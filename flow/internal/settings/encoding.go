package settings

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const maxFileBytes = 16 << 20

// readText returns the file as UTF-8 with plain line ends and spaces, whatever encoding an editor saved it in, and
// without Markdown code fences. It also returns the characters that were not valid UTF-8, as repairUTF8 has guessed
// them.
func readText(path string) (content, guessed string, err error) {
	file, err := os.Open(path)
	if err != nil {
		return "", "", fmt.Errorf("cannot read the settings: %w", err)
	}
	defer func() { _ = file.Close() }()
	raw, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if err != nil {
		return "", "", fmt.Errorf("cannot read the settings: %w", err)
	}
	if len(raw) > maxFileBytes {
		return "", "", fmt.Errorf("%s: found more than %d MB, expected a settings file", path, maxFileBytes>>20)
	}
	decoded, err := encodingOf(raw).NewDecoder().Bytes(raw)
	if err != nil {
		return "", "", fmt.Errorf("%s: %w; save it as UTF-8", path, err)
	}
	// U+00A0 is the no-break space, U+FEFF the byte-order mark, and U+200B the zero-width space.
	plain := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u00a0", " ", "\ufeff", "", "\u200b", "")
	content, guessed = repairUTF8(decoded)
	content = strings.TrimRight(plain.Replace(content), "\x00\x1a")
	return codeFence.ReplaceAllString(content, ""), guessed, nil
}

// encodingOf tells the encoding from the byte-order mark, or from the zero bytes of a first character that is ASCII.
func encodingOf(raw []byte) encoding.Encoding {
	switch {
	case len(raw) >= 4 && raw[2] == 0 && raw[3] == 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(raw, []byte{0, 0}):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(raw, []byte{0xff, 0xfe}), len(raw) >= 2 && raw[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(raw, []byte{0xfe, 0xff}), bytes.HasPrefix(raw, []byte{0}):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return encoding.Nop
}

// repairUTF8 reads each byte that is not valid UTF-8 as Windows-1252. It keeps the valid text, so one bad byte in a
// comment changes no name.
func repairUTF8(raw []byte) (text, guessed string) {
	var mended strings.Builder
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
			if !strings.ContainsRune(guessed, r) {
				guessed += string(r)
			}
		}
		mended.WriteRune(r)
		raw = raw[size:]
	}
	return mended.String(), guessed
}
