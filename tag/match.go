package tag

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Identifier returns a name in the letters that IEC 61131-3 allows: accents
// dropped, and one underscore for each run of other characters. A writer that
// finds the result taken or reserved adds an underscore and a number.
func Identifier(name string) string {
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(strings.ReplaceAll(name, "ß", "ss")))
	id := strings.Join(strings.FieldsFunc(bare, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), "_")
	if id == "" || unicode.IsDigit(rune(id[0])) {
		id = "x" + id
	}
	return id
}

// Match returns the position in tags of the signal that want stands for, or
// -1. That is the tag of the same name, or the one at the same address if one
// of the two names is the other's [Identifier], as in an exported program.
// An address alone is no match: every machine has a %QX0.0.
func Match(tags []Tag, want Tag) int {
	if i := slices.IndexFunc(tags, func(t Tag) bool { return t.Name == want.Name }); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(tags, func(t Tag) bool {
		return t.Address == want.Address && (spells(t.Name, want.Name) || spells(want.Name, t.Name))
	}); i >= 0 {
		return i
	}
	return Index(tags, want.Name)
}

func spells(id, name string) bool {
	rest, ok := strings.CutPrefix(id, Identifier(name))
	number, numbered := strings.CutPrefix(rest, "_")
	return ok && (rest == "" || numbered && number != "" && strings.Trim(number, "0123456789") == "")
}
