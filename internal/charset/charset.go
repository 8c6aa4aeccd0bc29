// Package charset turns the files that editors save into UTF-8.
package charset

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

// Decode returns text in UTF-8, with \n between its lines. It goes by a
// byte-order mark or the zeros of UTF-16, and then by an XML declaration. Other
// text that is not UTF-8 is taken for Windows-1252.
func Decode(data []byte) (string, error) {
	enc, err := detect(data)
	if err != nil {
		return "", err
	}
	if data, err = enc.NewDecoder().Bytes(data); err != nil {
		return "", err
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))
	return strings.TrimSuffix(text, "\x1a"), nil // DOS's end of file
}

var declaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]{1,40})["']`)

func detect(data []byte) (encoding.Encoding, error) {
	switch {
	case bytes.HasPrefix(data, []byte("\xfe\xff")) || len(data) > 1 && data[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), nil
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || len(data) > 1 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case bytes.HasPrefix(data, []byte("\ufeff")):
		return unicode.UTF8BOM, nil
	}
	// A file that is saved anew often keeps a declaration of UTF-8 or UTF-16
	// that is no longer true.
	if found := declaration.FindSubmatch(data); found != nil && !bytes.HasPrefix(bytes.ToLower(found[1]), []byte("utf")) {
		return named(string(found[1]))
	}
	if utf8.Valid(data) {
		return unicode.UTF8, nil
	}
	return charmap.Windows1252, nil
}

// named knows the web's names, which have Java's "Cp1252" and China's "GB2312",
// and IANA's, which have the code pages of DOS.
func named(name string) (encoding.Encoding, error) {
	if enc, err := htmlindex.Get(name); err == nil && enc != encoding.Replacement {
		return enc, nil
	}
	if enc, err := ianaindex.IANA.Encoding(name); err == nil && enc != nil {
		return enc, nil
	}
	return nil, fmt.Errorf("the encoding %q is not known; save the file as UTF-8", name)
}
