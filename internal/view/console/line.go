package console

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A style is the parameter of a terminal's "select graphic rendition".
type style string

const (
	plain  style = ""
	bold   style = "1"
	faint  style = "2"
	input  style = "36"
	output style = "33"
	alarm  style = "1;31"
)

// A span is some text in one style, and a line is a row of them.
type (
	span struct {
		text  string
		style style
	}
	line []span
)

// render cuts the line to a width. A control character, which a name in a
// user's file may hold, never reaches the terminal.
func (l line) render(width int, colour bool) string {
	var b strings.Builder
	for _, s := range l {
		text := fmt.Sprintf("%.*s", max(width, 0), strings.Map(printable, s.text))
		width -= utf8.RuneCountInString(text)
		if colour && s.style != plain {
			text = "\x1b[" + string(s.style) + "m" + text + "\x1b[0m"
		}
		b.WriteString(text)
	}
	return b.String()
}

func printable(r rune) rune {
	if unicode.IsControl(r) {
		return '?'
	}
	return r
}

// pad returns text at exactly a width.
func pad(text string, width int) string {
	if utf8.RuneCountInString(text) > width {
		return fmt.Sprintf("%.*s…", width-1, text)
	}
	return fmt.Sprintf("%-*s", width, text)
}

// wrap sets items in lines of a width, up to the most lines allowed.
func wrap(items []string, width, most int) (lines []line) {
	used := width
	for _, item := range items {
		if used+len(item) > width {
			if len(lines) == most {
				break
			}
			lines, used = append(lines, nil), 0
		}
		last := &lines[len(lines)-1]
		*last, used = append(*last, span{item + "   ", plain}), used+len(item)+3
	}
	return lines
}
