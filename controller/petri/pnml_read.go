package petri

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// ParsePNML reads a place/transition net as the standard, PIPE, WoPeD, ProM or
// pm4py writes it. Pages and subprocesses are flattened. What would change the
// net's behaviour and has no place in a [Net], such as a colour or a reset arc,
// is an error. Messages call the text file.
func ParsePNML(file string, text []byte) (*Net, error) {
	root, err := parseXML(file, text)
	if err != nil {
		return nil, err
	}
	r := &pnmlReader{file: file, nodes: map[string]node{}, references: map[string]*element{}, refined: map[string]bool{}}
	nets := root.all("net")
	switch {
	case !strings.EqualFold(root.name, "pnml"):
		return nil, r.errorf(root, "not PNML: the root element is <%s>, not <pnml>", root.name)
	case len(nets) == 0:
		return nil, r.errorf(root, "the file holds no <net>")
	case len(nets) > 1:
		return nil, r.errorf(nets[1], "the file holds %d nets; save each in a file of its own", len(nets))
	}
	r.net.Name = nets[0].child("name").value()
	if err := r.page(nets[0], false); err != nil {
		return nil, err
	}
	for _, arc := range r.arcs {
		if err := r.arc(arc); err != nil {
			return nil, err
		}
	}
	if err := r.finalMarking(nets[0]); err != nil {
		return nil, err
	}
	if err := r.net.Check(); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return &r.net, nil
}

// node is a place or a transition, by its index.
type node struct {
	isPlace bool
	index   int
}

type pnmlReader struct {
	file       string
	net        Net
	nodes      map[string]node
	references map[string]*element
	refined    map[string]bool // WoPeD's transitions that a subprocess replaces
	arcs       []*element
	woped      bool
}

func (r *pnmlReader) errorf(at *element, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", r.file, at.line, fmt.Sprintf(format, args...))
}

// page reads the nodes of a net or a page, and then those of its own pages.
// WoPeD wraps a subprocess in a <net> on a page with its transition's id, and
// repeats there the places on both sides of that transition.
func (r *pnmlReader) page(page *element, subprocess bool) error {
	for _, sub := range page.all("page") {
		if len(sub.child("net").all("transition")) > 0 {
			r.refined[sub.attr("id")] = true
		}
	}
	for _, e := range page.children {
		var err error
		switch id := e.attr("id"); e.name {
		case "place":
			if !subprocess || !r.nodes[id].isPlace {
				err = r.place(e)
			}
		case "transition":
			if !r.refined[id] {
				err = r.transition(e)
			}
		case "referencePlace", "referenceTransition":
			r.references[id] = e
		case "arc":
			r.arcs = append(r.arcs, e)
		case "toolspecific":
			r.woped = r.woped || e.attr("tool") == "WoPeD"
		}
		if err != nil {
			return err
		}
	}
	for _, sub := range page.all("page") {
		inner := sub.child("net")
		if err := r.page(cmp.Or(inner, sub), inner != nil); err != nil {
			return err
		}
	}
	return nil
}

func (r *pnmlReader) declare(e *element, n node) error {
	id := e.attr("id")
	_, taken := r.nodes[id]
	switch {
	case id == "":
		return r.errorf(e, "a <%s> has no id", e.name)
	case taken:
		return r.errorf(e, "the id %q is used twice", id)
	case len(r.nodes) == MaxNodes:
		return r.errorf(e, "the net has more than the limit of %d places and transitions", MaxNodes)
	}
	r.nodes[id] = n
	return r.uncoloured(e)
}

func (r *pnmlReader) uncoloured(e *element) error {
	if label := cmp.Or(e.child("hlinitialMarking"), e.child("hlinscription"), e.child("condition")); label != nil {
		return r.errorf(label, "<%s> belongs to a coloured net; unfold it to a place/transition net", label.name)
	}
	return nil
}

func (r *pnmlReader) place(e *element) error {
	capacity := e.child("capacity")
	for _, tool := range e.all("toolspecific") {
		capacity = cmp.Or(capacity, tool.child("capacity"))
	}
	p := Place{ID: e.attr("id"), Name: e.child("name").value()}
	var badMarking, badCapacity error
	p.Initial, badMarking = r.count(e.child("initialMarking"), 0)
	p.Capacity, badCapacity = r.count(capacity, 0)
	if err := cmp.Or(r.declare(e, node{true, len(r.net.Places)}), badMarking, badCapacity); err != nil {
		return err
	}
	if err := p.check(); err != nil {
		return r.errorf(e, "%v", err)
	}
	r.net.Places = append(r.net.Places, p)
	return nil
}

func (r *pnmlReader) transition(e *element) error {
	t := Transition{ID: e.attr("id"), Name: e.child("name").value()}
	t.Hidden = slices.ContainsFunc(e.all("toolspecific"), func(tool *element) bool { return tool.attr("activity") == invisible })
	r.net.Transitions = append(r.net.Transitions, t)
	return r.declare(e, node{false, len(r.net.Transitions) - 1})
}

// count reads a number of tokens. PIPE writes "Default,2": a class of token and
// its number, for each class.
func (r *pnmlReader) count(label *element, absent int) (int, error) {
	text := label.value()
	if text == "" {
		return absent, nil
	}
	fields := strings.Split(text, ",")
	if _, err := strconv.Atoi(strings.TrimSpace(fields[0])); err == nil || len(fields)%2 == 1 {
		fields = []string{"Default", text}
	}
	total := 0
	for pair := range slices.Chunk(fields, 2) {
		n, err := strconv.Atoi(strings.TrimSpace(pair[1]))
		switch {
		case err != nil || n < 0 || n > MaxTokens:
			return 0, r.errorf(label, "<%s> holds %.40q, which is not a whole number from 0 to %d", label.name, text, MaxTokens)
		case n > 0 && (total > 0 || strings.TrimSpace(pair[0]) != "Default"):
			return 0, r.errorf(label, "<%s> holds %.40q, which has coloured tokens; use only the class Default", label.name, text)
		}
		total += n
	}
	return total, nil
}

// end finds the node at one end of an arc, through any reference nodes.
func (r *pnmlReader) end(arc *element, side string) (node, error) {
	id := arc.attr(side)
	for range maxDepth {
		if n, ok := r.nodes[id]; ok {
			return n, nil
		}
		if r.references[id] == nil {
			break
		}
		id = r.references[id].attr("ref")
	}
	return node{}, r.errorf(arc, "the arc's %s %q is not a place or transition of the net", side, id)
}

func (r *pnmlReader) arc(e *element) error {
	if r.refined[e.attr("source")] || r.refined[e.attr("target")] {
		return nil
	}
	from, badSource := r.end(e, "source")
	to, badTarget := r.end(e, "target")
	w, badWeight := r.count(e.child("inscription"), 1)
	if err := cmp.Or(badSource, badTarget, badWeight, r.uncoloured(e)); err != nil {
		return err
	}
	if from.isPlace == to.isPlace {
		return r.errorf(e, "the arc from %q to %q does not join a place and a transition", e.attr("source"), e.attr("target"))
	}
	place, transition := from, to
	if to.isPlace {
		place, transition = to, from
	}
	t, a := &r.net.Transitions[transition.index], Arc{place.index, w}
	sum := func(x, y int) int { return x + y }
	switch kind := strings.ToLower(cmp.Or(e.child("arctype").value(), e.child("type").value(), e.attr("type"), "normal")); {
	case kind == "normal" && from.isPlace:
		t.In = addArc(t.In, a, sum)
	case kind == "normal":
		t.Out = addArc(t.Out, a, sum)
	case kind == "read" || kind == "test":
		t.In, t.Out = addArc(t.In, a, sum), addArc(t.Out, a, sum)
	case !strings.HasPrefix(kind, "inhibit"):
		return r.errorf(e, "arcs of type %q are not supported; the types are normal, inhibitor and read", kind)
	case to.isPlace:
		return r.errorf(e, "an inhibitor arc must run from a place to a transition")
	default:
		a.Weight = max(w, 1) // PIPE gives an inhibitor arc no weight, or 0
		t.Inhibit = addArc(t.Inhibit, a, func(x, y int) int { return min(x, y) })
	}
	return nil
}

// addArc adds an arc, merging it with one that runs beside it.
func addArc(arcs []Arc, a Arc, merge func(x, y int) int) []Arc {
	if i := slices.IndexFunc(arcs, func(b Arc) bool { return b.Place == a.Place }); i >= 0 {
		arcs[i].Weight = merge(arcs[i].Weight, a.Weight)
	} else if a.Weight > 0 {
		arcs = append(arcs, a)
	}
	return arcs
}

// finalMarking reads the one that ProM and pm4py write. WoPeD writes none, but
// draws workflow nets, which end with a token on their only sink.
func (r *pnmlReader) finalMarking(net *element) error {
	for _, e := range net.child("finalmarkings").child("marking").all("place") {
		p := r.nodes[e.attr("idref")]
		if !p.isPlace {
			return r.errorf(e, "the final marking names %q, which is not a place of the net", e.attr("idref"))
		}
		tokens, err := r.count(e, 0)
		if err != nil {
			return err
		}
		r.net.Places[p.index].Final = tokens
	}
	if !r.woped || r.net.Final() != nil {
		return nil
	}
	fed, drained := make([]bool, len(r.net.Places)), make([]bool, len(r.net.Places))
	for _, t := range r.net.Transitions {
		for _, a := range t.In {
			drained[a.Place] = true
		}
		for _, a := range t.Out {
			fed[a.Place] = true
		}
	}
	if sink, ok := onlyFalse(drained); ok {
		if _, ok := onlyFalse(fed); ok {
			r.net.Places[sink].Final = 1
		}
	}
	return nil
}

func onlyFalse(flags []bool) (int, bool) {
	i := slices.Index(flags, false)
	return i, i >= 0 && !slices.Contains(flags[i+1:], false)
}
