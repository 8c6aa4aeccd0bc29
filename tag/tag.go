package tag

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Limits on a table.
const (
	MaxTags       = 100_000
	MaxNameLength = 256 // bytes
)

// Tag is a named signal.
type Tag struct {
	Name    string  `json:"name"`
	Address Address `json:"address"`
}

// Parse reads a tag as a log's header spells it: "motor AT %QX0.0".
func Parse(text string) (Tag, error) {
	text = strings.TrimSpace(text)
	name, address := "", ""
	if i := strings.LastIndexByte(text, '%'); i >= 0 {
		name, address = strings.TrimSpace(text[:i]), text[i:]
	}
	const at = " AT"
	if len(name) <= len(at) || !strings.EqualFold(name[len(name)-len(at):], at) {
		return Tag{}, fmt.Errorf("%q is not a name with an address, such as \"motor AT %%QX0.0\"", text)
	}
	a, err := ParseAddress(address)
	if err != nil {
		return Tag{}, err
	}
	return Tag{Name: strings.TrimSpace(name[:len(name)-len(at)]), Address: a}, nil
}

// IsBool reports whether the tag holds one bit. Any other holds an integer.
func (t Tag) IsBool() bool { return t.Address.Size == Bit }

func (t Tag) String() string { return t.Name + " AT " + t.Address.String() }

// Table lists the inputs and outputs of a machine. Its order is the order of
// the values in an [Image].
type Table struct {
	Inputs  []Tag `json:"inputs"`
	Outputs []Tag `json:"outputs"`
}

// NewImage returns an image for the table, with every value 0.
func (t Table) NewImage() Image {
	n := len(t.Inputs)
	values := make([]Value, n+len(t.Outputs))
	return Image{In: values[:n:n], Out: values[n:]}
}

// All returns the inputs followed by the outputs.
func (t Table) All() []Tag { return slices.Concat(t.Inputs, t.Outputs) }

// Equal reports whether both tables list the same tags in the same order.
func (t Table) Equal(u Table) bool {
	return slices.Equal(t.Inputs, u.Inputs) && slices.Equal(t.Outputs, u.Outputs)
}

// Check reports the first tag that has no usable name, lies in the wrong
// area, or shares its name with another.
func (t Table) Check() error {
	all := t.All()
	if len(all) > MaxTags {
		return fmt.Errorf("%d tags are more than the limit of %d", len(all), MaxTags)
	}
	seen := make(map[string]bool, len(all))
	for i, tg := range all {
		if err := checkName(tg.Name); err != nil {
			return err
		}
		side, area := "input", Input
		if i >= len(t.Inputs) {
			side, area = "output", Output
		}
		if tg.Address.Area != area {
			return fmt.Errorf("%s %q needs an address that starts with %%%c, not %q", side, tg.Name, area, tg.Address)
		}
		if seen[tg.Name] {
			return fmt.Errorf("two tags are named %q; rename one", tg.Name)
		}
		seen[tg.Name] = true
	}
	return nil
}

func checkName(name string) error {
	switch {
	case strings.TrimSpace(name) == "":
		return errors.New("a tag has no name")
	case len(name) > MaxNameLength:
		return fmt.Errorf("the tag name %.40q... is longer than the limit of %d bytes", name, MaxNameLength)
	case !utf8.ValidString(name):
		return fmt.Errorf("the tag name %q is not UTF-8", name)
	case strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("the tag name %q holds a control character", name)
	}
	return nil
}

// Index returns the position of the tag with that name, or -1. As in
// IEC 61131-3, letter case does not matter, but an exact match wins.
func Index(tags []Tag, name string) int {
	if i := slices.IndexFunc(tags, func(t Tag) bool { return t.Name == name }); i >= 0 {
		return i
	}
	return slices.IndexFunc(tags, func(t Tag) bool { return strings.EqualFold(t.Name, name) })
}

// Names returns the names of the tags.
func Names(tags []Tag) []string {
	names := make([]string, len(tags))
	for i, t := range tags {
		names[i] = t.Name
	}
	return names
}
