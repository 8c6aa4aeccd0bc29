package yamldoc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/internal/suggest"
)

// MaxDuration is the longest time that a file may give. Sums of a few such
// times cannot overflow.
const MaxDuration = 10 * 365 * 24 * time.Hour

// Value is a part of a file, or the place where one is missing.
type Value struct {
	doc     *document
	node    *node
	label   string // what a message calls it
	missing bool   // node is then the mapping that lacks it
}

// Err returns the first mistake found anywhere in the file.
func (v Value) Err() error { return v.doc.err }

// Failf records a mistake at the value's line.
func (v Value) Failf(format string, args ...any) { v.doc.failf(v.node.line, format, args...) }

// Errorf returns an error that points at the value's line, and records nothing.
func (v Value) Errorf(format string, args ...any) error {
	return v.doc.errorf(v.node.line, format, args...)
}

// Line returns the line that the value starts on.
func (v Value) Line() int { return v.node.line }

// Given reports whether the file has the value.
func (v Value) Given() bool { return !v.missing }

// IsMapping reports whether the value holds keys.
func (v Value) IsMapping() bool { return v.is(mapping) }

// IsList reports whether the value is a list.
func (v Value) IsList() bool { return v.is(list) }

func (v Value) is(s shape) bool { return !v.missing && v.node.shape == s }

// Keys checks that the value is a mapping with no keys but these. A value
// that is missing or empty is a mapping without keys.
func (v Value) Keys(known ...string) {
	for _, e := range v.Entries() {
		if key := e.Key.node.text; !slices.Contains(known, key) {
			e.Key.Failf("%s has no key %q; %s", v.label, key, suggest.Remedy(key, known))
		}
	}
}

// Entry is a key of a mapping, with its value.
type Entry struct{ Key, Value Value }

// Entries returns a mapping's pairs, in the file's order.
func (v Value) Entries() []Entry {
	if !v.is(mapping) {
		v.checkMapping()
		return nil
	}
	entries := make([]Entry, len(v.node.keys))
	for i, key := range v.node.keys {
		entries[i] = Entry{
			Value{doc: v.doc, node: key, label: "a key"},
			Value{doc: v.doc, node: v.node.items[i], label: strconv.Quote(key.text)},
		}
	}
	return entries
}

func (v Value) checkMapping() {
	if v.is(list) || v.is(scalar) {
		v.Failf("%s must hold \"key: value\" pairs, with a space after each colon, not %s", v.label, v.found())
	}
}

// Get returns the value of a key, which may be missing.
func (v Value) Get(key string) Value {
	got := Value{doc: v.doc, node: v.node, label: strconv.Quote(key), missing: true}
	if v.is(mapping) {
		if i := v.node.index(key); i >= 0 {
			got.node, got.missing = v.node.items[i], false
		}
	}
	return got
}

// Need returns the value of a key that must be there. The example is a value
// that the message offers.
func (v Value) Need(key, example string) Value {
	got := v.Get(key)
	if got.missing {
		v.checkMapping()
		v.Failf("%s needs %q, as in \"%s: %s\"", v.label, key, key, example)
	}
	return got
}

// OneOf returns the one of these keys that a mapping has, with its value.
func (v Value) OneOf(keys ...string) (string, Value) {
	has := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !v.Get(key).Given() })
	switch len(has) {
	case 0:
		v.checkMapping()
		v.Failf("%s needs one of %s", v.label, suggest.List(keys))
		return "", v.Get(keys[0])
	case 1:
	default:
		v.Get(has[1]).Failf("%s has both %q and %q; keep one, or start another entry with \"- \"", v.label, has[0], has[1])
	}
	return has[0], v.Get(has[0])
}

// List returns a list's items. A missing or empty value has none.
func (v Value) List() []Value {
	if !v.is(list) {
		if v.is(mapping) || v.is(scalar) {
			v.Failf("%s must be a list, with \"- \" before each entry, not %s", v.label, v.found())
		}
		return nil
	}
	items := make([]Value, len(v.node.items))
	for i, n := range v.node.items {
		items[i] = Value{doc: v.doc, node: n, label: "this entry of " + v.label}
	}
	return items
}

func (v Value) found() string {
	return [...]string{"nothing", fmt.Sprintf("%.60q", v.node.text), "a list", "a mapping"}[v.node.shape]
}

// read converts a scalar, or returns the fallback if it is missing or wrong.
func read[T any](v Value, fallback T, want string, parse func(string) (T, bool)) T {
	if v.missing {
		return fallback
	}
	if v.is(scalar) {
		if got, ok := parse(strings.TrimSpace(v.node.text)); ok {
			return got
		}
	}
	v.Failf("%s must be %s, not %s", v.label, want, v.found())
	return fallback
}

// Text returns the value as text, or "" if it is missing.
func (v Value) Text() string {
	return read(v, "", "text", func(s string) (string, bool) { return s, s != "" })
}

// Choice returns the position of the value among the names of some kind of
// thing, or -1. Letter case does not matter, but an exact match wins.
func (v Value) Choice(thing string, names []string) int {
	name := v.Text()
	i := slices.Index(names, name)
	if i < 0 {
		i = slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
	}
	if i < 0 && v.Given() {
		v.Failf("there is no %s %q; %s", thing, name, suggest.Remedy(name, names))
	}
	return i
}

// Bool returns true or false, and false if the value is missing.
func (v Value) Bool() bool {
	return read(v, false, "true or false", func(s string) (bool, bool) {
		i := slices.Index([]string{"false", "true", "no", "yes", "off", "on", "0", "1"}, strings.ToLower(s))
		return i%2 == 1, i >= 0
	})
}

// Number returns a number from least to most.
func (v Value) Number(fallback, least, most float64) float64 {
	plain := func(f float64) string { return strconv.FormatFloat(f, 'f', -1, 64) }
	return read(v, fallback, "a number from "+plain(least)+" to "+plain(most), func(s string) (float64, bool) {
		f, err := strconv.ParseFloat(s, 64)
		return f, err == nil && least <= f && f <= most
	})
}

// Int returns a whole number from least to most.
func (v Value) Int(fallback, least, most int) int {
	return read(v, fallback, fmt.Sprintf("a whole number from %d to %d", least, most), func(s string) (int, bool) {
		n, err := strconv.Atoi(s)
		return n, err == nil && least <= n && n <= most
	})
}

// Duration returns a time above zero, written with its unit.
func (v Value) Duration(fallback time.Duration) time.Duration {
	return read(v, fallback, "a time above zero with its unit, such as 500ms, 2.5s or 1h", func(s string) (time.Duration, bool) {
		d, ok := parseDuration(s)
		return d, ok && d > 0
	})
}

// Span is a time that is drawn from Least to Most.
type Span struct{ Least, Most time.Duration }

// Span returns a time such as 2s, or a range of times such as 1s..3s.
func (v Value) Span(fallback Span) Span {
	return read(v, fallback, "a time such as 2s, or a rising range such as 1s..3s", func(s string) (Span, bool) {
		first, second, ranged := strings.Cut(s, "..")
		if !ranged {
			second = first
		}
		least, ok1 := parseDuration(first)
		most, ok2 := parseDuration(second)
		return Span{least, most}, ok1 && ok2 && least <= most
	})
}

// parseDuration also takes "2 s" and the T#2s of IEC 61131-3.
func parseDuration(text string) (time.Duration, bool) {
	text = strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), "t#")
	if number, unit, spaced := strings.Cut(text, " "); spaced && !strings.ContainsAny(unit, "0123456789") {
		text = number + unit
	}
	d, err := time.ParseDuration(text)
	return d, err == nil && 0 <= d && d <= MaxDuration
}
