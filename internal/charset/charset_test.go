package charset_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/understudy-plc/understudy/internal/charset"
)

func declared(name string) string { return `<?xml version="1.0" encoding="` + name + `"?>` }

var cases = map[string]string{
	"S\xc3\xbcd\r\n1\r2\x1a":                   "Süd\n1\n2",
	"\xef\xbb\xbfS\xc3\xbcd":                   "Süd",
	"\xff\xfeS\x00\xfc\x00":                    "Sü",
	"\x00S\x00\xfc":                            "Sü",
	"S\xfcd \x80":                              "Süd €",
	declared("windows-1251") + "\xde\xe3":      declared("windows-1251") + "Юг",
	declared("GB2312") + "\xc4\xcf":            declared("GB2312") + "南",
	declared("IBM850") + "\x81":                declared("IBM850") + "ü",
	declared("UTF-16") + "\xc3\xbc":            declared("UTF-16") + "ü",
	declared("UTF-8") + "\xfc":                 declared("UTF-8") + "ü",
	"\ufeff" + declared("latin1") + "\xc3\xbc": declared("latin1") + "ü",
}

func TestDecode(t *testing.T) {
	for data, want := range cases {
		if got, err := charset.Decode([]byte(data)); got != want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", data, got, err, want)
		}
	}
	if _, err := charset.Decode([]byte(declared("runes"))); err == nil || !strings.Contains(err.Error(), `"runes" is not known`) {
		t.Errorf("an unknown encoding gives %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for data := range cases {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := charset.Decode(data); err == nil && !utf8.ValidString(text) {
			t.Errorf("%q is not UTF-8", text)
		}
	})
}
