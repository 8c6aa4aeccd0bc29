// Package yamlfile parses YAML as people's editors save it, within limits.
package yamlfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
	"golang.org/x/text/encoding/unicode"
)

// Limits on a file.
const (
	MaxSize  = 16 << 20 // bytes
	MaxDepth = 32       // brackets within brackets, or dashes on a line

	// MaxKeys is the most keys with no list item between them. The parser's
	// time grows with the square of a mapping's length.
	MaxKeys = 2000
)

// Parse returns the root of a file's one document, or nil if it has none. The
// text is UTF-8 or UTF-16. Errors start with name and the line.
func Parse(name string, text []byte) (root ast.Node, err error) {
	defer func() {
		if recover() != nil { // a fault of the library must not end the program
			root, err = nil, fmt.Errorf("%s: not YAML", name)
		}
	}()
	if len(text) > MaxSize {
		return nil, fmt.Errorf("%s: larger than the limit of %d MiB", name, MaxSize>>20)
	}
	text = decode(text)
	lines := bytes.Split(text, []byte("\n"))
	for i, line := range lines {
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, fmt.Errorf("%s:%d: the text is neither UTF-8 nor UTF-16; save it as UTF-8", name, i+1)
		}
	}
	tokens := lexer.Tokenize(string(text))
	if at, err := checkLimits(tokens); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, at.Position.Line, err)
	}
	file, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok && syntax.GetToken() != nil {
		line := min(max(syntax.GetToken().Position.Line, 1), len(lines))
		return nil, fmt.Errorf("%s:%d: not YAML: %s", name, line, explain(syntax.GetMessage(), lines[line-1]))
	} else if err != nil {
		return nil, fmt.Errorf("%s: not YAML: %w", name, err)
	}
	for _, doc := range file.Docs {
		switch {
		case doc.Body == nil || doc.Body.Type() == ast.DirectiveType:
		case root != nil:
			return nil, fmt.Errorf("%s:%d: a second document starts here; keep one", name, Line(doc.Body))
		default:
			root = doc.Body
		}
	}
	return root, nil
}

// Line returns the line that a node starts on.
func Line(n ast.Node) int { return n.GetToken().Position.Line }

// explain adds the likely remedy to the library's message about a line.
func explain(message string, line []byte) string {
	switch {
	case strings.ContainsRune(message, '\t'):
		return "a tab cannot indent a line; use spaces"
	case bytes.ContainsRune(line, '\u00a0'):
		return "the line holds a no-break space; use plain spaces"
	case strings.Contains(message, "directive") && bytes.ContainsRune(line, '%'):
		return `put an address in quotes here, as in "%IX0.0"`
	case strings.Contains(message, "already defined"):
		return message + "; keep one of the two"
	default:
		return message + "; check the indentation and the brackets, and quote text that holds a colon"
	}
}

// decode returns UTF-8 with plain line ends and no marks at either end.
func decode(text []byte) []byte {
	order, wide := unicode.LittleEndian, false
	switch {
	case len(text) < 2:
	case text[0] == 0xFE && text[1] == 0xFF, text[0] == 0 && text[1] != 0:
		order, wide = unicode.BigEndian, true
	case text[0] == 0xFF && text[1] == 0xFE, text[0] != 0 && text[1] == 0:
		wide = true
	}
	if wide {
		// The decoder replaces what it cannot read, and returns no error.
		text, _ = unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(text)
	}
	text = bytes.TrimRight(bytes.TrimLeft(text, "\ufeff"), "\x1a")
	text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
}

func checkLimits(tokens token.Tokens) (*token.Token, error) {
	brackets, dashes, keys := 0, 0, 0
	for _, t := range tokens {
		if t.Prev != nil && t.Prev.Position.Line != t.Position.Line {
			dashes = 0
		}
		switch t.Type {
		case token.MappingStartType, token.SequenceStartType:
			brackets++
		case token.MappingEndType, token.SequenceEndType:
			brackets--
		case token.SequenceEntryType:
			dashes, keys = dashes+1, 0
		case token.MappingValueType, token.MappingKeyType:
			keys++
		}
		switch {
		case brackets+dashes > MaxDepth:
			return t, fmt.Errorf("nested deeper than the limit of %d", MaxDepth)
		case keys > MaxKeys:
			return t, fmt.Errorf("more than the limit of %d keys in a row; write a list, with a dash before each item", MaxKeys)
		}
	}
	return nil, nil
}
