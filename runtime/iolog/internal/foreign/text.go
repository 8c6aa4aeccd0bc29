package foreign

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const bufferSize = 1 << 16

// Unpack undoes gzip, UTF-16 and UTF-32, and drops a byte-order mark. It waits
// for no more than four bytes, so that a live stream is not held up.
func Unpack(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(r, bufferSize)
	if magic, _ := in.Peek(2); string(magic) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, err
		}
		in = bufio.NewReaderSize(unzipped, bufferSize)
	}
	var wide transform.Transformer
	switch start, _ := in.Peek(4); { // a failure shows again at the next read
	case bytes.HasPrefix(start, []byte("\ufeff")):
		_, _ = in.Discard(3)
	case len(start) < 4:
	case string(start) == "\xff\xfe\x00\x00" || string(start) == "\x00\x00\xfe\xff":
		wide = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case string(start[:2]) == "\xff\xfe" || start[0] != 0 && start[1] == 0 && start[3] == 0:
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case string(start[:2]) == "\xfe\xff" || start[0] == 0 && start[1] != 0 && start[2] == 0:
		wide = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	}
	if wide != nil {
		in = bufio.NewReaderSize(transform.NewReader(in, wide), bufferSize)
	}
	return in, nil
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// strayByteLine returns the first line that is not UTF-8, if most of the
// characters beyond ASCII are, and otherwise 0.
func strayByteLine(data string) int {
	first, balance := -1, 0
	for at, r := range data {
		if r == utf8.RuneError {
			if balance -= 2; first < 0 {
				first = at
			}
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	if balance <= 0 {
		return 0
	}
	return 1 + strings.Count(data[:first], "\n")
}

// decode returns UTF-8 with plain line ends.
func (f *file) decode(data string) (string, error) {
	data = strings.TrimRight(data, "\x00\x1a") // padding, and the end mark of DOS
	if at := strings.IndexByte(data, 0); at >= 0 {
		return "", f.errorf(1+strings.Count(data[:at], "\n"), "a zero byte: this is not a text file, or it is damaged")
	}
	page, err := htmlindex.Get(cmp.Or(f.Encoding, "windows-1252"))
	if err != nil {
		return "", f.errorf(0, "the encoding %q is not known; give one such as windows-1250 or shift_jis", f.Encoding)
	}
	if !utf8.ValidString(data) {
		if f.Encoding == "" {
			if line := strayByteLine(data); line > 0 {
				return "", f.errorf(line, "a byte that is not UTF-8, in a file that otherwise is; mend it, or name the code page with --encoding")
			}
			f.warnf(0, "not UTF-8, so it is read as Windows-1252; --encoding names another code page")
		}
		if data, err = page.NewDecoder().String(data); err != nil {
			return "", f.errorf(0, "%w", err)
		}
	}
	return lineEnds.Replace(data), nil
}
