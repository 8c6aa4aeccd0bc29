package tagfile

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// plain matches what YAML reads as it stands inside braces.
var plain = regexp.MustCompile(`^[\pL\pN_]([\pL\pN_.;=/ -]*[\pL\pN_])?$`)

// Write writes the file with a line for each tag.
func (f *File) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, s := range f.sections() {
		if len(*s.entries) == 0 && s.area == 0 {
			continue
		}
		fmt.Fprintf(out, "%s:\n", s.key)
		for _, e := range *s.entries {
			var pairs []string
			for _, field := range fields {
				if value := field.get(e); value != "" {
					pairs = append(pairs, field.key+": "+quote(value))
				}
			}
			fmt.Fprintf(out, "  - {%s}\n", strings.Join(pairs, ", "))
		}
	}
	return out.Flush()
}

func quote(text string) string {
	switch {
	case plain.MatchString(text) && !strings.EqualFold(text, "null") && !strings.Contains(text, " -"):
		return text
	case strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }):
		return strconv.Quote(text)
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}
