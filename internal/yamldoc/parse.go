package yamldoc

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
	"golang.org/x/text/transform"
)

// Limits on a file.
const (
	MaxSize  = 256 << 10 // bytes
	MaxDepth = 32        // of lists and mappings within each other
	MaxItems = 2000      // in one list or mapping
)

// node is a value with its aliases and merges resolved.
type node struct {
	line  int
	shape shape
	text  string
	items []*node // a list's items, or a mapping's values
	keys  []*node
}

type shape int

const (
	empty shape = iota
	scalar
	list
	mapping
)

// document is what the values of one file share.
type document struct {
	name    string
	anchors map[string]*node
	err     error
}

func (d *document) failf(line int, format string, args ...any) {
	if d.err == nil {
		d.err = d.errorf(line, format, args...)
	}
}

func (d *document) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", d.name, line, fmt.Errorf(format, args...))
}

// Parse reads a file of one document, in UTF-8 or, with a byte order mark,
// UTF-16. The name is for messages.
func Parse(name string, data []byte) (Value, error) {
	if len(data) > MaxSize {
		return Value{}, fmt.Errorf("%s: the file is larger than the limit of %d KiB", name, MaxSize>>10)
	}
	d := &document{name: name, anchors: map[string]*node{}}
	root := &node{line: 1}
	if body := d.syntax(d.decode(data)); body != nil {
		root = d.convert(body, 0)
	}
	return Value{doc: d, node: root, label: "the file"}, d.err
}

// decode returns the file as UTF-8 with plain line ends.
func (d *document) decode(data []byte) string {
	if text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
		data = text
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(bytes.TrimSuffix(data, []byte{0x1a})))
	for i, line := range strings.Split(text, "\n") {
		content := strings.TrimLeft(line, " \t\u00a0")
		switch {
		case !utf8.ValidString(line) || strings.ContainsRune(line, 0):
			d.failf(i+1, "this is not UTF-8 text; save the file as UTF-8")
		case content != "" && strings.ContainsAny(line[:len(line)-len(content)], "\t\u00a0"):
			d.failf(i+1, "the line is indented with a tab or a no-break space; use plain spaces")
		}
	}
	return text
}

// syntax returns the one document in the text, or nil.
func (d *document) syntax(text string) (body ast.Node) {
	if d.err != nil {
		return nil
	}
	defer func() {
		if recover() != nil { // the library's parser indexes past some unfinished input
			d.failf(1, "this is not valid YAML")
		}
	}()
	tokens := lexer.Tokenize(text)
	if d.checkNesting(tokens); d.err != nil {
		return nil
	}
	file, err := parser.Parse(tokens, 0)
	if err != nil {
		line, what := 1, err.Error()
		if e, ok := errors.AsType[yaml.Error](err); ok && e.GetToken() != nil {
			line, what = e.GetToken().Position.Line, e.GetMessage()
		}
		remedy := "check the indentation and the brackets, and quote text that holds a colon"
		if strings.Contains(what, "already defined") {
			remedy = "keep one of them"
		}
		d.failf(line, "this is not valid YAML: %s; %s", what, remedy)
		return nil
	}
	for _, doc := range file.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if body != nil {
			d.failf(lineOf(doc.Body), "a second document starts here; remove the --- before it")
		}
		body = doc.Body
	}
	return body
}

// checkNesting refuses what would cost the parser time out of proportion.
func (d *document) checkNesting(tokens token.Tokens) {
	brackets, prefixes, line := 0, 0, 0
	for _, t := range tokens {
		if t.Position.Line != line {
			prefixes, line = 0, t.Position.Line
		}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(brackets-1, 0)
		case token.SequenceEntryType, token.MappingKeyType, token.TagType:
			prefixes++
		}
		if brackets+prefixes > MaxDepth {
			d.failf(line, "values are nested deeper than the limit of %d", MaxDepth)
			return
		}
	}
}

func lineOf(n ast.Node) int {
	if t := n.GetToken(); t != nil {
		return t.Position.Line
	}
	return 1
}

func (d *document) convert(from ast.Node, depth int) *node {
	if from == nil {
		return &node{line: 1}
	}
	n := &node{line: lineOf(from)}
	if depth > MaxDepth {
		d.failf(n.line, "values are nested deeper than the limit of %d", MaxDepth)
		return n
	}
	switch from := from.(type) {
	case *ast.NullNode:
	case *ast.AnchorNode:
		n = d.convert(from.Value, depth+1)
		d.anchors[from.Name.String()] = n
	case *ast.AliasNode:
		if target := d.anchors[from.Value.String()]; target != nil {
			return target
		}
		d.failf(n.line, "nothing before this line is marked &%s; quote text that starts with *", from.Value)
	case *ast.MappingNode:
		n.shape = mapping
		for _, pair := range from.Values {
			d.addPair(n, pair, depth)
		}
	case *ast.MappingValueNode:
		n.shape = mapping
		d.addPair(n, from, depth)
	case *ast.SequenceNode:
		n.shape = list
		for _, item := range from.Values {
			n.items = append(n.items, d.convert(item, depth+1))
		}
	case *ast.LiteralNode:
		n.shape, n.text = scalar, from.Value.Value
	case *ast.TagNode:
		d.failf(n.line, "a value cannot start with !; to negate, write NOT")
	case ast.ScalarNode:
		n.shape, n.text = scalar, from.GetToken().Value
	default:
		d.failf(n.line, "only plain values, lists and mappings are read here")
	}
	if len(n.items) > MaxItems {
		d.failf(n.line, "there are more entries here than the limit of %d", MaxItems)
	}
	return n
}

// addPair adds a key and its value, or for "<<" the pairs that are merged in.
// A mapping's own keys win over merged ones.
func (d *document) addPair(to *node, pair *ast.MappingValueNode, depth int) {
	if d.err != nil || len(to.keys) > MaxItems {
		return
	}
	value := d.convert(pair.Value, depth+1)
	if pair.Key.IsMergeKey() {
		if value.shape != mapping {
			d.failf(lineOf(pair.Key), "<< takes one mapping, such as *name")
		}
		for i, key := range value.keys {
			if to.index(key.text) < 0 {
				to.keys, to.items = append(to.keys, key), append(to.items, value.items[i])
			}
		}
		return
	}
	key := d.convert(pair.Key, depth+1)
	if key.shape != scalar {
		d.failf(key.line, "a key must be a plain name")
	}
	if value.shape == empty {
		value = &node{line: key.line}
	}
	if i := to.index(key.text); i >= 0 {
		to.keys[i], to.items[i] = key, value
		return
	}
	to.keys, to.items = append(to.keys, key), append(to.items, value)
}

func (n *node) index(key string) int {
	for i, k := range n.keys {
		if k.text == key {
			return i
		}
	}
	return -1
}
