package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	end     tokenKind = iota
	word              // a keyword or an identifier
	literal           // a number, or anything with a #
	quoted
	address
	symbol
	pragma // one that changes what the code does
)

type token struct {
	kind         tokenKind
	text         string
	key          string // a word in capitals, or a symbol
	offset       int
	line, column int
}

// scanner cuts a text into tokens. A copy of it resumes at the same token.
type scanner struct {
	text   string
	origin Place
	token  // the current one

	next        int // the offset after the token
	nextLine    int
	nextColumn  int
	flat        bool   // comments in this text do not nest
	lastComment string // the comment on the line of the token before
}

func newScanner(text string, origin Place) scanner {
	s := scanner{text: text, origin: origin, nextLine: max(origin.Line, 1), nextColumn: 1}
	s.advance()
	return s
}

// At returns the place of the current token.
func (s *scanner) At() Place {
	at := s.origin
	at.Line = s.line
	// In a text that starts in mid-line, the first line's columns are unknown.
	if s.line > s.origin.Line {
		at.Column = s.column
	}
	return at
}

func (s *scanner) consume(n int) string {
	text := s.text[s.next : s.next+n]
	s.next += n
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		s.nextLine += strings.Count(text, "\n")
		s.nextColumn = 1 + utf8.RuneCountInString(text[last+1:])
	} else {
		s.nextColumn += utf8.RuneCountInString(text)
	}
	return text
}

func (s *scanner) advance() {
	previousLine := s.line
	s.lastComment = ""
	for {
		s.consume(span(s.text[s.next:], unicode.IsSpace))
		s.token = token{offset: s.next, line: s.nextLine, column: s.nextColumn}
		n := s.comment(s.text[s.next:])
		if n == 0 {
			break
		}
		if text := s.consume(n); s.line == previousLine && text[0] != '{' {
			s.lastComment = strings.Trim(text[2:], "*)/ \t\r")
		}
	}
	kind, n := s.measure(s.text[s.next:])
	s.kind, s.token.text = kind, s.consume(n)
	if kind == word || kind == symbol {
		s.key = Key(s.token.text)
	}
}

// comment returns the length of the comment or harmless pragma at the start
// of rest, or 0.
func (s *scanner) comment(rest string) int {
	switch {
	case strings.HasPrefix(rest, "//"):
		return span(rest, func(r rune) bool { return r != '\n' })
	case strings.HasPrefix(rest, "/*"):
		return s.through(rest, 2, "*/", "comment")
	case strings.HasPrefix(rest, "(*"):
		// CODESYS nests comments and matiec does not. A text whose comments
		// do not balance can only be meant the second way.
		if !s.flat {
			if n := nestedComment(rest); n > 0 {
				return n
			}
			s.flat = true
		}
		return s.through(rest, 2, "*)", "comment")
	case strings.HasPrefix(rest, "{"):
		inner := strings.TrimLeft(rest[1:], " \t")
		switch Key(inner[:span(inner, unicode.IsLetter)]) {
		case "ATTRIBUTE", "REGION", "ENDREGION", "WARNING", "INFO", "TEXT", "ANALYSIS":
			return s.through(rest, 1, "}", "pragma")
		}
	}
	return 0
}

func nestedComment(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "(*":
			depth++
			i++
		case "*)":
			i++
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

func (s *scanner) through(rest string, from int, closer, what string) int {
	i := strings.Index(rest[from:], closer)
	if i < 0 {
		Fail(s, "this %s is never closed with %s", what, closer)
	}
	return from + i + len(closer)
}

func (s *scanner) measure(rest string) (tokenKind, int) {
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return end, 0
	case inWord(first):
		n := span(rest, inWord)
		if isDigit(first) || strings.HasPrefix(rest[n:], "#") {
			return literal, literalLength(rest)
		}
		return word, n
	case first == '%':
		return address, 1 + span(rest[1:], func(r rune) bool { return inWord(r) || r == '.' || r == '*' })
	case first == '\'' || first == '"':
		for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
			switch rest[i] {
			case '$':
				i++
			case rest[0]:
				return quoted, i + 1
			}
		}
	case strings.HasPrefix(rest, "{{"):
		return pragma, s.through(rest, 2, "}}", "pragma")
	case first == '{':
		return pragma, s.through(rest, 1, "}", "pragma")
	}
	for _, pair := range [...]string{":=", "=>", "<=", ">=", "<>", "**", ".."} {
		if strings.HasPrefix(rest, pair) {
			return symbol, 2
		}
	}
	return symbol, size
}

// literalLength measures 12, 1.5E-3, 16#FF, INT#-4, T#1m30s or DT#2020-01-31-12:00:00.
func literalLength(text string) int {
	prefix := Key(text[:span(text, inWord)])
	n := 0
	for {
		n += span(text[n:], inWord)
		if n == len(text) {
			return n
		}
		digitFollows := n+1 < len(text) && isDigit(rune(text[n+1]))
		switch c := text[n]; {
		case c == '#', c == '.' && digitFollows:
		case c == ' ' && digitFollows && text[n-1] == '#': // matiec takes T# 5s
		case (c == '-' || c == ':') && digitFollows && isCalendar(prefix):
		case (c == '-' || c == '+') && digitFollows && (text[n-1] == '#' || endsInExponent(text[:n])):
		default:
			return n
		}
		n++
	}
}

func endsInExponent(number string) bool {
	n := len(number)
	return n > 1 && number[n-1]|0x20 == 'e' && isDigit(rune(number[n-2])) && !strings.Contains(number[max(0, n-40):], "16#")
}

func span(text string, in func(rune) bool) int {
	if i := strings.IndexFunc(text, func(r rune) bool { return !in(r) }); i >= 0 {
		return i
	}
	return len(text)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }
func inWord(r rune) bool  { return r == '_' || isDigit(r) || unicode.IsLetter(r) }
