package tagfile

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/internal/yamlfile"
	"github.com/understudy-plc/understudy/tag"
)

// section is one of a file's three lists.
type section struct {
	key     string
	area    tag.Area
	entries *[]Entry
}

func (f *File) sections() []section {
	return []section{{"inputs", tag.Input, &f.Inputs}, {"outputs", tag.Output, &f.Outputs}, {"others", 0, &f.Others}}
}

// ReadFile reads the tag file at path.
func ReadFile(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	text, err := io.ReadAll(io.LimitReader(file, yamlfile.MaxSize+1))
	if err != nil {
		return nil, err
	}
	return Parse(path, text)
}

// Parse reads a tag file's text. Messages call it name.
func Parse(name string, text []byte) (*File, error) {
	root, err := yamlfile.Parse(name, text)
	if err != nil {
		return nil, err
	}
	f := &File{Name: name}
	top, ok := root.(*ast.MappingNode)
	if !ok {
		return nil, fmt.Errorf("%s: not a tag file, which has the lists \"inputs:\" and \"outputs:\"", name)
	}
	sections := f.sections()
	for _, pair := range top.Values {
		key := keyOf(pair)
		i := slices.IndexFunc(sections, func(s section) bool { return s.key == key })
		if i < 0 {
			return nil, f.errorAt(pair, "unknown list %.40q; %s", key, suggest.Remedy(key, []string{"inputs", "outputs", "others"}))
		}
		if err := f.readSection(sections[i], pair.Value); err != nil {
			return nil, err
		}
	}
	return f, f.checkNames()
}

func (f *File) errorAt(n ast.Node, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", f.Name, yamlfile.Line(n), fmt.Errorf(format, args...))
}

func keyOf(pair *ast.MappingValueNode) string { return strings.ToLower(pair.Key.GetToken().Value) }

// scalar returns a value as it was written, so that 007 and 1e3 stay names.
func scalar(n ast.Node) (text string, ok bool) {
	switch n.Type() {
	case ast.StringType, ast.IntegerType, ast.FloatType, ast.BoolType, ast.InfinityType, ast.NanType:
		return strings.TrimSpace(n.GetToken().Value), true
	default:
		return "", n.Type() == ast.NullType
	}
}

func (f *File) readSection(s section, n ast.Node) error {
	list, ok := n.(*ast.SequenceNode)
	switch {
	case n.Type() == ast.NullType:
		return nil
	case !ok:
		return f.errorAt(n, "%s is a list; write each tag like \"- {name: start, modbus: coil 0}\"", s.key)
	}
	for _, item := range list.Values {
		e, err := f.readEntry(item)
		if err != nil {
			return err
		}
		if err := e.check(s.area); err != nil {
			return f.Errorf(e, "%w", err)
		}
		*s.entries = append(*s.entries, e)
	}
	return nil
}

func (f *File) readEntry(n ast.Node) (Entry, error) {
	e := Entry{Line: yamlfile.Line(n)}
	if text, ok := scalar(n); ok {
		if e.Name = text; !strings.Contains(strings.ToUpper(text), " AT %") {
			return e, nil
		}
		t, err := tag.Parse(text)
		if err != nil {
			return e, f.errorAt(n, "%w", err)
		}
		e.Name, e.Address = t.Name, t.Address
		return e, nil
	}
	mapping, ok := n.(*ast.MappingNode)
	if !ok {
		return e, f.errorAt(n, "a tag is a name, or keys and values like {name: start, modbus: coil 0}")
	}
	var seen []string
	for _, pair := range mapping.Values {
		if err := f.readField(&e, pair); err != nil {
			return e, err
		}
		if slices.Contains(seen, keyOf(pair)) {
			return e, f.errorAt(pair, "%s is given twice", keyOf(pair))
		}
		seen = append(seen, keyOf(pair))
	}
	return e, nil
}

func (f *File) readField(e *Entry, pair *ast.MappingValueNode) error {
	key := keyOf(pair)
	i := slices.IndexFunc(fields, func(f field) bool { return f.key == key })
	if i < 0 {
		var known []string
		for _, field := range fields {
			known = append(known, field.key)
		}
		return f.errorAt(pair, "unknown key %.40q; %s", key, suggest.Remedy(key, known))
	}
	text, ok := scalar(pair.Value)
	if !ok || text == "" {
		return f.errorAt(pair, "%s needs one plain value; quote it if it holds brackets or starts with a sign", key)
	}
	if err := fields[i].set(e, text); err != nil {
		return f.errorAt(pair, "%s: %w", key, err)
	}
	return nil
}

func (f *File) checkNames() error {
	all := f.All()
	switch {
	case len(all) == 0:
		return fmt.Errorf("%s: it lists no tag", f.Name)
	case len(all) > tag.MaxTags:
		return fmt.Errorf("%s: %d tags are more than the limit of %d", f.Name, len(all), tag.MaxTags)
	}
	names, addresses := map[string]int{}, map[tag.Address]int{}
	for _, e := range all {
		if line := names[e.Name]; line > 0 {
			return f.Errorf(e, "line %d has that name too; rename one", line)
		}
		if line := addresses[e.Address]; line > 0 && !e.Address.IsZero() {
			return f.Errorf(e, "line %d has the address %s too; change one", line, e.Address)
		}
		names[e.Name], addresses[e.Address] = e.Line, e.Line
	}
	return nil
}
