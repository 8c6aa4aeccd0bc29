package foreign

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// choice is a tag to be made from a signal.
type choice struct {
	from *signal
	area tag.Area // 0 while it is not known
	tagfile.Entry

	inThousandths bool
}

// SidesError says that nothing tells which signals are inputs and outputs.
type SidesError struct {
	File    string
	Signals []string
}

func (e *SidesError) Error() string {
	return fmt.Sprintf("%s: nothing says which signals are inputs and which are outputs. They are:\n  %s\n"+
		"Name one side with --outputs or --inputs, or give a tag file with --tags", e.File, strings.Join(e.Signals, ", "))
}

// choose says which signals become tags, and on which side.
func (f *file) choose(t *trace) ([]choice, error) {
	var choices []choice
	var texts, counters []string
	for _, s := range t.signals {
		if s.counts && !f.asksFor(s.name) {
			counters = append(counters, s.name)
			continue
		}
		c := choice{from: s, area: s.area}
		if c.Name, c.Address = splitAddress(s.name); !c.Address.IsZero() {
			c.area = c.Address.Area
		} else if strings.Contains(strings.ToUpper(s.name), " AT %") {
			_, err := tag.Parse(s.name)
			return nil, f.errorf(t.headerLine, "column %w", err)
		}
		if c.area == 0 && !slices.ContainsFunc(s.samples, func(v sample) bool { return !isWord(v.text) }) {
			texts = append(texts, s.name)
		} else {
			choices = append(choices, c)
		}
	}
	keepApart(choices)
	if counters != nil {
		f.warnf(0, "row counters and clocks are no signals, unless they are named as such: %s", quoted(counters))
	}
	if texts != nil {
		f.warnf(0, "left out, as they hold no numbers or Booleans: %s", quoted(texts))
	}
	var err error
	switch flagged := len(f.Inputs)+len(f.Outputs) > 0; {
	case f.Tags != nil && flagged:
		return nil, errors.New("the tag file gives the sides; leave out --inputs and --outputs")
	case f.Tags != nil:
		return f.byTagFile(choices)
	case flagged:
		err = f.byFlags(choices)
	default:
		err = f.byHeadings(choices)
	}
	if err != nil {
		return nil, err
	}
	return f.withSides(choices), nil
}

// asksFor reports whether a flag or the tag file has this very name.
func (f *file) asksFor(name string) bool {
	names := slices.Concat(f.Inputs, f.Outputs)
	if f.Tags != nil {
		for _, e := range f.Tags.All() {
			names = append(names, cmp.Or(e.Column, e.Name))
		}
	}
	return tag.Index(f.Like.All(), name) >= 0 || slices.ContainsFunc(names, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), name) })
}

// keepApart leaves the address in names that differ in nothing else, as in
// "Spare I0.6" and "Spare I0.7".
func keepApart(choices []choice) {
	uses := map[string]int{}
	for _, c := range choices {
		uses[c.Name]++
	}
	for i, c := range choices {
		if _, err := tag.Parse(c.from.name); err != nil && uses[c.Name] > 1 {
			choices[i].Name = strings.ReplaceAll(c.from.name, "%", "")
		}
	}
}

func hasSide(c choice) bool { return c.area == tag.Input || c.area == tag.Output }

func (f *file) withSides(choices []choice) (kept []choice) {
	var left []string
	for _, c := range choices {
		if c.Address.Area != c.area {
			c.Address = tag.Address{}
		}
		if hasSide(c) {
			kept = append(kept, c)
		} else {
			left = append(left, c.from.name)
		}
	}
	if left != nil {
		f.warnf(0, "left out, as they are neither inputs nor outputs: %s", quoted(left))
	}
	return kept
}

func (f *file) byHeadings(choices []choice) error {
	known := f.Like.All()
	for i := range choices {
		c := &choices[i]
		at := tag.Index(known, c.Name)
		if at < 0 {
			at = tag.Index(known, c.Name+realSuffix)
		}
		switch {
		case hasSide(*c):
		case at >= 0:
			c.area = known[at].Address.Area
			if c.Address = known[at].Address; !strings.EqualFold(known[at].Name, c.Name) {
				c.from.kind = realKind
			}
		case f.AnySide:
			c.area = tag.Input
		}
	}
	if !slices.ContainsFunc(choices, hasSide) {
		return &SidesError{f.name, names(choices)}
	}
	return nil
}

func names(choices []choice) []string {
	list := make([]string, len(choices))
	for i, c := range choices {
		list[i] = c.Name
	}
	return list
}

// byFlags applies --inputs and --outputs. With one given, the other is the rest.
func (f *file) byFlags(choices []choice) error {
	rest := tag.Area(0)
	if len(f.Inputs) == 0 {
		rest = tag.Input
	} else if len(f.Outputs) == 0 {
		rest = tag.Output
	}
	named := make([]tag.Area, len(choices))
	for _, side := range []struct {
		flag     string
		area     tag.Area
		patterns []string
	}{{"--inputs", tag.Input, f.Inputs}, {"--outputs", tag.Output, f.Outputs}} {
		for _, pattern := range side.patterns {
			found := matching(choices, strings.TrimSpace(pattern))
			if len(found) == 0 {
				return f.errorf(0, "%s names %q, which matches no signal; they are %s", side.flag, pattern, quoted(names(choices)))
			}
			for _, i := range found {
				if named[i] != 0 && named[i] != side.area {
					return f.errorf(0, "both --inputs and --outputs name %q", choices[i].Name)
				}
				named[i] = side.area
			}
		}
	}
	for i := range choices {
		if choices[i].area = named[i]; named[i] == 0 {
			choices[i].area = rest
		}
	}
	return nil
}

var wildcards = strings.NewReplacer(`\*`, ".*", `\?`, ".")

// matching returns the signals with that name, or else those that fit it as a
// pattern with * and ?, in any letter case.
func matching(choices []choice, pattern string) (found []int) {
	if i := slices.IndexFunc(choices, func(c choice) bool { return c.Name == pattern || c.from.name == pattern }); i >= 0 {
		return []int{i}
	}
	fits, err := regexp.Compile("(?i)^" + wildcards.Replace(regexp.QuoteMeta(pattern)) + "$")
	for i, c := range choices {
		if err == nil && (fits.MatchString(c.Name) || fits.MatchString(c.from.name)) {
			found = append(found, i)
		}
	}
	return found
}

func (f *file) byTagFile(signals []choice) ([]choice, error) {
	var choices []choice
	used := make([]bool, len(signals))
	for n, e := range f.Tags.All() {
		c := choice{area: tag.Input, Entry: e}
		if beyond := n - len(f.Tags.Inputs); beyond >= len(f.Tags.Outputs) && !f.AnySide {
			break
		} else if beyond >= 0 && beyond < len(f.Tags.Outputs) {
			c.area = tag.Output
		}
		column := cmp.Or(e.Column, e.Name)
		found := matching(signals, column)
		if len(found) != 1 {
			return nil, f.Tags.Errorf(e, "%s has %d columns named %q; its columns are %s", f.name, len(found), column, quoted(names(signals)))
		}
		s := signals[found[0]]
		if c.from, used[found[0]] = s.from, true; c.Address.IsZero() && !e.Packed && e.Type == "" {
			c.Address = s.Address
		}
		choices = append(choices, c)
	}
	for i, s := range signals {
		if s.area = 0; !used[i] {
			choices = append(choices, s)
		}
	}
	return f.withSides(choices), nil
}

// quoted lists names for a message.
func quoted(names []string) string {
	const most = 80
	text := strings.Trim(fmt.Sprintf("%q", names[:min(len(names), most)]), "[]")
	if text = strings.ReplaceAll(text, `" "`, `", "`); len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}
