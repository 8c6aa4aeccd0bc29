package lower

import (
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// host is a finished program, whose slots and blocks a text may name.
type host struct {
	exact, folded map[string]*variable
	names         []string
}

// Expr lowers an expression of type t over the slots of p, and leaves p as it is.
func Expr(p *logic.Program, x syntax.Expr, t logic.Type) logic.Expr {
	scratch := *p
	scratch.Slots = slices.Clone(p.Slots)
	l := hosted(&scratch)
	lowered := l.typed(x, t)
	if len(l.out) > 0 {
		syntax.Fail(x, "an expression cannot store anything")
	}
	return lowered
}

// Statements lowers statements over the slots of p, to which it may add.
func Statements(p *logic.Program, stmts []syntax.Stmt) []logic.Stmt {
	l := hosted(p)
	l.body(stmts)
	return l.out
}

func hosted(p *logic.Program) *lowering {
	h := &host{exact: map[string]*variable{}, folded: map[string]*variable{}}
	for i, s := range p.Slots {
		v := &variable{name: s.Name, typ: s.Type, ref: logic.Ref(i)}
		if s.Len > 0 {
			v.copies = extent{int64(s.Low), int64(s.Len)}
			v = &variable{name: s.Name, bounds: []extent{v.copies}, element: v}
		}
		if _, _, pin := p.PinAt(logic.Ref(i)); !pin {
			h.add(v)
		}
		if !s.Address.IsZero() {
			h.exact[s.Address.String()] = v
		}
	}
	for i, b := range p.Blocks {
		v := &variable{name: b.Name}
		v.adoptBlocks(p, []logic.BlockID{logic.BlockID(i)})
		h.add(v)
	}
	l := newLowering(&syntax.Project{}, p)
	l.host = h
	return l
}

func (h *host) add(v *variable) {
	if h.exact[v.name] == nil {
		h.exact[v.name] = v
		h.names = append(h.names, v.name)
	}
	if key := syntax.Key(v.name); h.folded[key] == nil {
		h.folded[key] = v
	}
}

// find knows a slot by its whole name, which may hold dots, by that name in
// double quotes, and by its address.
func (h *host) find(x syntax.Expr) *variable {
	var name string
	switch x := x.(type) {
	case *syntax.Name, *syntax.Member:
		name = x.String()
		if a, err := tag.ParseAddress(name); err == nil {
			name = a.String()
		}
	case *syntax.Unsupported:
		name = strings.NewReplacer(`$"`, `"`, "$$", "$").Replace(strings.TrimSuffix(strings.TrimPrefix(x.Text, `"`), `"`))
	default:
		return nil
	}
	if v := h.exact[name]; v != nil {
		return v
	}
	return h.folded[syntax.Key(name)]
}

// choices lists some of the names, for a message.
func (h *host) choices() string {
	const most = 12
	switch {
	case len(h.names) == 0:
		return ""
	case len(h.names) > most:
		return "; the names begin " + strings.Join(h.names[:most], ", ")
	default:
		return "; the names are " + strings.Join(h.names, ", ")
	}
}
