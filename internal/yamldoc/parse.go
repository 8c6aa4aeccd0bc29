package yamldoc

import (
	"fmt"
	"math"

	"github.com/goccy/go-yaml/ast"

	"github.com/understudy-plc/understudy/internal/yamlfile"
)

// Limits on a file.
const (
	MaxSize  = 256 << 10 // bytes
	MaxItems = 2000      // in one mapping, or in one list of a file that is not large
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
	maxList int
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

// Parse reads a file of one document. The name is for messages.
func Parse(name string, data []byte) (Value, error) {
	if len(data) > MaxSize {
		return Value{}, fmt.Errorf("%s: the file is larger than the limit of %d KiB", name, MaxSize>>10)
	}
	return parse(name, data, MaxItems)
}

// ParseLarge is [Parse] for a file that a program may have written: lists are
// of any length, up to a size of [yamlfile.MaxSize].
func ParseLarge(name string, data []byte) (Value, error) { return parse(name, data, math.MaxInt) }

func parse(name string, data []byte, maxList int) (Value, error) {
	body, err := yamlfile.Parse(name, data)
	if err != nil {
		return Value{}, err
	}
	d := &document{name: name, maxList: maxList, anchors: map[string]*node{}}
	return Value{doc: d, node: d.convert(body, 0), label: "the file"}, d.err
}

func (d *document) convert(from ast.Node, depth int) *node {
	if from == nil {
		return &node{line: 1}
	}
	n := &node{line: yamlfile.Line(from)}
	if depth > yamlfile.MaxDepth {
		d.failf(n.line, "values are nested deeper than the limit of %d", yamlfile.MaxDepth)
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
	if len(n.items) > d.maxList || len(n.keys) > MaxItems {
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
			d.failf(yamlfile.Line(pair.Key), "<< takes one mapping, such as *name")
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
