package lower

import (
	"regexp"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// wiring is what ties a program's variables to inputs and outputs.
type wiring struct {
	slots    map[string]logic.Ref // by address
	pending  []pending
	declared map[string]int // how many running programs, and the globals, declare a name
}

// pending is an input or output that has yet to be given an address.
type pending struct {
	ref  logic.Ref
	area tag.Area
}

// anyAddress also matches what a log cannot hold: %I* and %QX1.2.3.
var anyAddress = regexp.MustCompile(`^%([IQM])([XBWDL]?)(\*|\d+(\.\d+)*)$`)

// inImage reports whether an address is that of an input or an output.
func inImage(address string) bool { return !strings.HasPrefix(syntax.Key(address), "%M") }

// locate returns the slot at an address, and declares it if it is the first there.
func (l *lowering) locate(at syntax.Node, text, name string, t logic.Type, comment string) logic.Ref {
	key := syntax.Key(strings.TrimSpace(text))
	parts := anyAddress.FindStringSubmatch(key)
	if parts == nil {
		syntax.Fail(at, "%q is not an address such as %%IX0.0 or %%QW1", text)
	}
	address, err := tag.ParseAddress(key)
	if err == nil {
		key = address.String()
	}
	open := parts[3] == "*"
	if bit := parts[2] == "X" || parts[2] == ""; inImage(key) && !open && bit != (t == logic.Bool) {
		syntax.Fail(at, "%s is %s, which does not fit the address %s", name, an(t.String()), text)
	}
	if r, ok := l.io.slots[key]; ok && !open {
		old := l.prog.Slots[r]
		if old.Type != t && (!old.Type.IsInteger() || !t.IsInteger()) {
			syntax.Fail(at, "%s is %s, but %s at the same address %s is %s", name, an(t.String()), old.Name, key, an(old.Type.String()))
		}
		if own := name[strings.LastIndexByte(name, '.')+1:]; name != text && inImage(key) && !strings.EqualFold(own, old.Name) {
			l.project.Warn(at, "%s and %s are both at %s: they are one signal, whose tag is %[1]s", old.Name, own, key)
		}
		return r
	}
	l.reserve(at, 1)
	if strings.HasPrefix(name, "%") {
		name = strings.ReplaceAll(key[1:], ".", "_")
	}
	r := l.prog.Add(logic.Slot{Name: l.unique(name), Type: t, Comment: comment, Address: address})
	l.io.slots[key] = r
	if err != nil && inImage(key) {
		l.io.pending = append(l.io.pending, pending{r, tag.Area(parts[1][0])})
		l.project.Warn(l.project, "addresses such as %%I* or %%QX1.2.3 are replaced by free ones; show lists them")
	}
	return r
}

// direct returns the variable for an address that stands in the code.
func (l *lowering) direct(x *syntax.Name) *variable {
	t := logic.Bool
	if len(x.Name) > 2 {
		t = map[byte]logic.Type{'B': logic.Byte, 'W': logic.Word, 'D': logic.DWord, 'L': logic.LWord}[syntax.Key(x.Name)[2]]
	}
	if a, err := tag.ParseAddress(x.Name); err == nil {
		if r, ok := l.io.slots[a.String()]; ok {
			t = l.prog.Slots[r].Type
		}
	}
	return &variable{name: x.Name, typ: t, ref: l.locate(x, x.Name, x.Name, t, "")}
}

// declareScope declares the single values of a program or of the globals,
// whether they are used or not: an unused input is a tag all the same.
func (l *lowering) declareScope(scope *variable) {
	for _, d := range scope.decls {
		_, elementary := logic.TypeNamed(d.Type.Name)
		located := d.Address != "" && inImage(d.Address)
		if d.Section == syntax.External || !elementary && !located || len(scope.byName[syntax.Key(d.Name)]) > 1 && !located {
			continue
		}
		if err := syntax.Try(func() { l.field(d, scope, d) }); err != nil {
			// The fault comes again if the variable is used.
			for d, v := range scope.fields {
				if v == nil {
					delete(scope.fields, d)
				}
			}
			if located {
				l.project.Warn(d, "%s at %s cannot be used: %s", d.Name, d.Address, message(err))
			}
		}
	}
}

// inferTags chooses the inputs and outputs of a project that locates none.
func (l *lowering) inferTags(scopes []*variable) {
	if len(l.io.pending)+len(l.prog.Located(tag.Input))+len(l.prog.Located(tag.Output)) > 0 {
		return
	}
	pick := func(area func(*syntax.Var, *variable) tag.Area) bool {
		for _, scope := range scopes {
			for _, d := range scope.decls {
				if v := scope.fields[d]; v != nil && v.single() && !v.constant && v.typ != logic.Time && area(d, v) != 0 {
					l.io.pending = append(l.io.pending, pending{v.ref, area(d, v)})
				}
			}
		}
		return len(l.io.pending) > 0
	}
	declared := func(d *syntax.Var, _ *variable) tag.Area {
		return map[syntax.Section]tag.Area{syntax.Input: tag.Input, syntax.Output: tag.Output}[d.Section]
	}
	used := func(d *syntax.Var, v *variable) tag.Area {
		switch {
		case d.Section == syntax.Temp || d.Address != "":
		case v.written:
			return tag.Output
		case v.read && d.Init == nil:
			return tag.Input
		}
		return 0
	}
	const none = "no variable has an %%I or %%Q address, so "
	if pick(declared) {
		l.project.Warn(l.project, none+"the programs' VAR_INPUT and VAR_OUTPUT are taken as the tags")
	} else if pick(used) {
		l.project.Warn(l.project, none+"those that are only read are taken as inputs, and those that are written as outputs")
	}
}

// assignAddresses puts the pending tags after all others of their size.
func (l *lowering) assignAddresses() {
	next := map[tag.Address]int{}
	for _, s := range l.prog.Slots {
		kind := tag.Address{Area: s.Address.Area, Size: s.Address.Size}
		next[kind] = max(next[kind], s.Address.Number()+1)
	}
	for _, p := range l.io.pending {
		s := &l.prog.Slots[p.ref]
		size := map[int]tag.Size{1: tag.Bit, 8: tag.Byte, 16: tag.Word, 32: tag.Double, 64: tag.Long}[s.Type.Bits()]
		kind := tag.Address{Area: p.area, Size: size}
		if s.Address = (tag.Address{Area: p.area, Size: size, Index: next[kind]}); size == tag.Bit {
			s.Address = tag.BitAt(p.area, next[kind])
		}
		next[kind]++
	}
}
