package monitor

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/runtime/tagfile"
)

// Place says where a symbol belongs. Whatever is left empty is proposed.
type Place struct {
	Group, Device, Signal string
}

// Layout gives a symbol's place, or false to leave the symbol out.
type Layout func(symbol string) (Place, bool)

// byPaper places the symbols that are written as in the paper,
// Group-Device-Signal, and leaves the rest to be proposed.
func byPaper(symbol string) (Place, bool) {
	if parts := strings.SplitN(symbol, "-", 3); len(parts) == 3 && !slices.Contains(parts, "") {
		return Place{Group: parts[0], Device: parts[1], Signal: parts[2]}, true
	}
	return Place{}, true
}

// TagLayout returns the layout of a tag file, in which a tag goes by its name
// or its column. Symbols that the file does not list are left out.
func TagLayout(file *tagfile.File) Layout {
	places := make(map[string]Place)
	for _, e := range file.All() {
		place := Place{Group: e.Group, Device: e.Device}
		if e.Group != "" || e.Device != "" {
			place.Signal = e.Name
		} else {
			place, _ = byPaper(e.Name)
		}
		if places[e.Name] = place; e.Column != "" && !e.Packed {
			places[e.Column] = place
		}
	}
	return func(symbol string) (Place, bool) {
		place, listed := places[symbol]
		return place, listed
	}
}

var placeholder = regexp.MustCompile(`\{[^{}]*\}|\*`)

// ParsePattern returns the layout that a pattern describes. The pattern is a
// template such as "{group}.{device}_{signal}", in which * matches anything,
// or a regular expression with groups of those three names. It needs at least
// the device. Symbols that it does not match as a whole are left out.
func ParsePattern(pattern string) (Layout, error) {
	expr := pattern
	if !strings.Contains(pattern, "(?P<") && !strings.Contains(pattern, "(?<") {
		expr = templateExpr(pattern)
	}
	re, err := regexp.Compile("^(?:" + expr + ")$")
	if err != nil {
		return nil, fmt.Errorf("pattern %q: %w", pattern, err)
	}
	for _, name := range re.SubexpNames() {
		if !slices.Contains([]string{"", "group", "device", "signal"}, name) {
			return nil, fmt.Errorf("pattern %q: %q is not one of group, device and signal", pattern, name)
		}
	}
	if re.SubexpIndex("device") < 0 {
		return nil, errors.New("a pattern must say where the device is, as in \"{group}-{device}-{signal}\"")
	}
	return func(symbol string) (Place, bool) {
		match := re.FindStringSubmatch(symbol)
		if match == nil {
			return Place{}, false
		}
		part := func(name string) string {
			if i := re.SubexpIndex(name); i >= 0 {
				return match[i]
			}
			return ""
		}
		return Place{Group: part("group"), Device: part("device"), Signal: part("signal")}, true
	}, nil
}

func templateExpr(template string) string {
	var expr strings.Builder
	from := 0
	for _, at := range placeholder.FindAllStringIndex(template, -1) {
		expr.WriteString(regexp.QuoteMeta(template[from:at[0]]))
		if name := template[at[0]:at[1]]; name == "*" {
			expr.WriteString(".*?")
		} else {
			fmt.Fprintf(&expr, "(?P<%s>.+?)", strings.Trim(name, "{}"))
		}
		from = at[1]
	}
	return expr.String() + regexp.QuoteMeta(template[from:])
}
