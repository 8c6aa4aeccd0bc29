// Package textwrap breaks prose into lines.
package textwrap

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Lines breaks text at its line ends, and at spaces where a line would be
// longer than width. Control characters count as spaces.
func Lines(text string, width int) []string {
	if text = strings.TrimSpace(text); text == "" {
		return nil
	}
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for word := range strings.FieldsFuncSeq(paragraph, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }) {
			switch {
			case line == "":
				line = word
			case utf8.RuneCountInString(line)+1+utf8.RuneCountInString(word) > width:
				lines, line = append(lines, line), word
			default:
				line += " " + word
			}
		}
		lines = append(lines, line)
	}
	return lines
}
