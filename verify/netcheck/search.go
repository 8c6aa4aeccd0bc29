package netcheck

import (
	"context"
	"errors"
	"slices"

	"github.com/understudy-plc/understudy/controller/petri"
)

const (
	// afterPump is how many more markings are searched for a deadlock once a
	// net is known to be unbounded.
	afterPump = 100_000

	// Comparing a marking with all that lie on the way to it is quadratic on a
	// deep net. So the comparisons are rationed: this many at the start, and a
	// few more with each marking. An unbounded net repeats its growth for ever,
	// and is caught by a later comparison if not by the first.
	firstComparisons, comparisonsEach = 2_000_000, 4

	edgeBlock = 1 << 16 // edges that are allocated at a time
)

// origin is the firing by which the search first reached a marking.
type origin struct {
	from, transition int32
}

// search is a breadth-first search of the reachable markings, so the origins
// of a marking spell a shortest firing sequence to it.
type search struct {
	net     *petri.Net
	effects [][]petri.Arc
	needing [][]int // for each place, the transitions whose first input it is
	sources []int   // the transitions with no input
	mayGrow bool    // some place has no proved bound

	store   *store
	origins []origin
	next    [][]int32 // the successors of each expanded marking
	spare   []int32   // room for more of them
	keys    []uint64  // scratch for expand
	bytes   int

	complete      bool
	fired         []bool
	bounds        []int
	deadlocks     int
	firstDeadlock int32 // other than the final marking, or -1
	pump          *Trouble
	comparisons   int
}

var errNarrow = errors.New("a place outgrew its field")

// explore searches with narrow fields for the places that have no proved
// bound, and starts again with twice the bits whenever one overflows.
func explore(ctx context.Context, net *petri.Net, proved []int, opts Options) (*search, error) {
	for width := 1; ; width = min(2*width, 62) {
		most := slices.Clone(proved)
		for p := range most {
			if most[p] == unproved {
				most[p] = max(1<<width-1, net.Places[p].Initial)
			}
		}
		s := newSearch(net, newStore(most))
		s.mayGrow = slices.Contains(proved, unproved)
		if err := s.run(ctx, opts); !errors.Is(err, errNarrow) {
			return s, err
		}
	}
}

func newSearch(net *petri.Net, st *store) *search {
	s := &search{
		net: net, store: st, origins: []origin{{-1, -1}}, firstDeadlock: -1, comparisons: firstComparisons,
		needing: make([][]int, len(net.Places)), bounds: make([]int, len(net.Places)), fired: make([]bool, len(net.Transitions)),
	}
	for i, t := range net.Transitions {
		s.effects = append(s.effects, t.Effect())
		if len(t.In) == 0 {
			s.sources = append(s.sources, i)
		} else {
			s.needing[t.In[0].Place] = append(s.needing[t.In[0].Place], i)
		}
	}
	st.add(st.pack(net.Initial()))
	return s
}

func (s *search) run(ctx context.Context, opts Options) error {
	m, final := s.net.Initial(), s.net.Final()
	limit, memory := opts.Limit, max(opts.Limit, DefaultLimit/10)*bytesEach
	var enabled []int
	for i := int32(0); int(i) < s.store.len(); i++ {
		if s.store.len() > limit || s.bytes > memory {
			return nil
		}
		if i%(1<<14) == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if opts.Progress != nil {
				opts.Progress(s.store.len())
			}
		}
		s.marking(i, m)
		if s.mayGrow && s.pump == nil {
			if s.pump = s.findPump(i, m); s.pump != nil {
				limit = min(limit, s.store.len()+afterPump)
			}
		}
		if enabled = s.enabled(m, enabled[:0]); len(enabled) == 0 {
			if s.deadlocks++; s.firstDeadlock < 0 && !slices.Equal(m, final) {
				s.firstDeadlock = i
			}
		}
		if err := s.expand(i, m, enabled); err != nil {
			return err
		}
	}
	s.complete = true
	return nil
}

// enabled lists what m enables, and notes m's tokens in the bounds.
func (s *search) enabled(m petri.Marking, list []int) []int {
	list = append(list, s.sources...)
	for p, tokens := range m {
		if tokens > 0 {
			s.bounds[p] = max(s.bounds[p], tokens)
			list = append(list, s.needing[p]...)
		}
	}
	return slices.DeleteFunc(list, func(t int) bool { return !s.net.Enabled(m, t) })
}

// expand fires each enabled transition in marking i, straight on its packed form.
func (s *search) expand(i int32, m petri.Marking, enabled []int) error {
	if len(s.spare) < len(enabled) {
		s.spare = make([]int32, max(min(s.bytes, edgeBlock), len(enabled)))
	}
	next := s.spare[:len(enabled)]
	s.spare, s.next = s.spare[len(enabled):], append(s.next, next)
	s.bytes += 4 * len(next)
	stride, from := s.store.stride, s.store.packed(i)
	s.keys = s.keys[:0]
	for k, t := range enabled {
		s.fired[t], s.keys = true, append(s.keys, from...)
		for _, a := range s.effects[t] {
			f := s.store.fields[a.Place]
			if m[a.Place]+a.Weight > f.most {
				return errNarrow
			}
			s.keys[k*stride+f.word] += uint64(a.Weight) << f.shift
		}
	}
	s.store.prefetch(s.keys)
	for k, t := range enabled {
		var isNew bool
		if next[k], isNew = s.store.add(s.keys[k*stride:][:stride]); isNew {
			s.origins = append(s.origins, origin{i, int32(t)})
			s.bytes += 8*stride + 64 // with its origin, its edges' slice and its entries in the tables
		}
	}
	return nil
}

// findPump looks on the way to marking i, which is m, for a marking that m
// strictly covers. The firings between the two can then be repeated for ever,
// unless a capacity or an inhibitor arc stops them.
func (s *search) findPump(i int32, m petri.Marking) *Trouble {
	if s.comparisons += comparisonsEach; s.comparisons <= 0 {
		return nil
	}
	gain := make(map[int]int) // what m has over the earlier marking, without zeros
	losing, length := 0, 0
	for at := i; at > 0; at = s.origins[at].from {
		s.comparisons--
		length++
		for _, a := range s.effects[s.origins[at].transition] {
			before := gain[a.Place]
			losing += int(bit(before+a.Weight < 0)) - int(bit(before < 0))
			if gain[a.Place] += a.Weight; gain[a.Place] == 0 {
				delete(gain, a.Place)
			}
		}
		if losing > 0 || len(gain) == 0 {
			continue
		}
		s.comparisons -= length
		if repeat := s.path(s.origins[at].from, i); s.repeatable(repeat, gain) {
			trouble := s.trouble(Unbounded, s.origins[at].from)
			trouble.Repeat = repeat
			for p := range m {
				if gain[p] > 0 {
					trouble.Places = append(trouble.Places, p)
				}
			}
			return &trouble
		}
		if s.comparisons <= 0 {
			break
		}
	}
	return nil
}

func (s *search) repeatable(sequence []int, gain map[int]int) bool {
	for p := range gain {
		if s.net.Places[p].Capacity > 0 {
			return false
		}
	}
	return !slices.ContainsFunc(sequence, func(t int) bool {
		return slices.ContainsFunc(s.net.Transitions[t].Inhibit, func(a petri.Arc) bool { return gain[a.Place] > 0 })
	})
}

// path returns the firings from a marking on the way to another, to that other.
func (s *search) path(from, to int32) []int {
	sequence := []int{}
	for ; to != from; to = s.origins[to].from {
		sequence = append(sequence, int(s.origins[to].transition))
	}
	slices.Reverse(sequence)
	return sequence
}

func (s *search) marking(i int32, m petri.Marking) { s.store.unpack(i, m) }

func (s *search) neverFired() []int { return falses(s.fired) }

func (s *search) trouble(kind Kind, at int32) Trouble {
	t := Trouble{Kind: kind, Sequence: s.path(0, at), Marking: s.net.Initial()}
	s.marking(at, t.Marking)
	return t
}
