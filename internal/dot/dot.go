// Package dot keeps users' text as text in Graphviz files.
package dot

import (
	"strings"
	"unicode"
)

// Graphviz reads HTML entities in plain labels too, so an ampersand is one.
var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "&", "&amp;")

// Quote returns text as a quoted DOT string that a label shows as it is. A
// line end breaks the line. It is not for the labels of record shapes.
func Quote(text string) string {
	printable := strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
	return `"` + escaper.Replace(printable) + `"`
}
