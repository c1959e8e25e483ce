package source

import (
	"bytes"
	"errors"
	"fmt"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// ErrEmpty is the error for a file of nothing but white space.
var ErrEmpty = errors.New("the file is empty")

// otherFormats are what users pass by mistake, known by bytes at a fixed offset.
var otherFormats = []struct {
	offset      int
	magic, what string
}{
	{0, "version https://git-lfs", "a Git LFS pointer; run `git lfs pull` to get the real file"},
	{0, "/annex/objects/", "a git-annex pointer; run `git annex get` to get the real file"},
	{0, "\x1f\x8b", "gzip inside gzip; unpack it once"},
	{0, "PK\x03\x04", "a zip archive; unpack it first"},
	{0, "BZh", "bzip2 data; unpack it first, or use gzip"},
	{0, "\xfd7zXZ", "xz data; unpack it first, or use gzip"},
	{0, "\x28\xb5\x2f\xfd", "zstd data; unpack it first, or use gzip"},
	{257, "ustar\x00", "a tar archive; unpack it first"},
	{257, "ustar  \x00", "a tar archive; unpack it first"},
	{0, "\x00\x06\x00\x02", "a GDSII layout; export LEF or DEF from it"},
	{0, "\xff\xfe\x00\x00", "UTF-32 text; save it as UTF-8"},
	{0, "\x00\x00\xfe\xff", "UTF-32 text; save it as UTF-8"},
}

// checkIsText names content that cannot be LEF or DEF.
func checkIsText(data []byte) error {
	head := data[:min(len(data), 1024)]
	for _, format := range otherFormats {
		if len(head) > format.offset && bytes.HasPrefix(head[format.offset:], []byte(format.magic)) {
			return fmt.Errorf("the file is %s", format.what)
		}
	}
	content := bytes.TrimLeft(data, " \t\r\n\ufeff")
	switch {
	case len(content) == 0:
		return ErrEmpty
	case content[0] == '<':
		return errors.New("the file is a web page (HTML or XML); download the raw file instead")
	case bytes.IndexByte(head, 0) >= 0:
		return errors.New("the file is binary, not text; from an OpenROAD .odb, use write_lef and write_def")
	}
	return nil
}

// detectUTF16 goes by the byte-order mark, or by the zero halves of the first two characters.
// The mark is kept as a character, so that it is written back.
func detectUTF16(data []byte) encoding.Encoding {
	if len(data) < 4 {
		return nil
	}
	const mark = 0xfeff
	opensText := func(high, low int) bool {
		first, second := int(data[high])<<8|int(data[low]), int(data[2+high])<<8|int(data[2+low])
		return second != 0 && (first == mark || '\t' <= first && first < 0x7f && second < 0x7f)
	}
	switch {
	case opensText(1, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case opensText(0, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// decodeUTF16 refuses text that would not be written back as it was.
func decodeUTF16(utf16 encoding.Encoding, data []byte) ([]byte, error) {
	text, err := utf16.NewDecoder().Bytes(data)
	if err != nil {
		return nil, err
	}
	if len(text) > MaxSize {
		return nil, errTooLarge
	}
	if bytes.ContainsRune(text, '\ufffd') {
		if again, err := utf16.NewEncoder().Bytes(text); err != nil || !bytes.Equal(again, data) {
			return nil, errors.New("the UTF-16 text is damaged or cut off; save it again as UTF-8")
		}
	}
	return text, nil
}
