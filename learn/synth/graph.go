package synth

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// graph is the paper's trace graph: the logs as chains of steps, with an
// alternative wherever the recorder may have erred.
type graph struct {
	tags    tag.Table
	leftOut []string
	logs    []source
	steps   []step // of one chain after another

	// skewed says that the logs show signs of a recorder with its own clock.
	skewed bool

	// farLimit is the most far alternatives that a reading may take.
	farLimit int
}

// step is a scan that reads in and writes out. It is active if that changes an
// output. A machine takes a transition in no other step.
type step struct {
	in, out word
	alts    []alternative // what out may have been instead
	start   start

	// held says that in lasted for more scans, in which nothing happened.
	held bool

	// The step stands for the rows from first up to end, and its outputs come
	// from the row settled. Those before it lag behind, and those after it
	// run ahead of the next input.
	log, first, settled, end int
}

// start says what comes before a step.
type start byte

const (
	follows start = iota // the step before it
	powerUp              // the initial state, with every output off
	resumes              // a gap in the log, and so any state
)

// reading gives the true outputs of each step.
type reading []word

// recorded returns the reading that takes no alternative.
func (g *graph) recorded() reading {
	r := make(reading, len(g.steps))
	for i, s := range g.steps {
		r[i] = s.out
	}
	return r
}

// before returns the outputs that step i found.
func (g *graph) before(r reading, i int) word {
	switch g.steps[i].start {
	case powerUp:
		return 0
	case resumes:
		return r[i]
	default:
		return r[i-1]
	}
}

// continues reports whether the chain goes on after step i.
func (g *graph) continues(i int) bool {
	return i+1 < len(g.steps) && g.steps[i+1].start == follows
}

// stretch is a row, and the rows after it that repeat its Boolean values.
type stretch struct {
	in, out    word
	first, end int
	lasts      time.Duration
}

// chain is a log up to its end or its next gap.
type chain struct {
	log       int
	stretches []stretch
	timing
}

// timing is what a log's times can tell.
type timing struct {
	scan time.Duration // anything that lasts longer was seen by two scans
	skew time.Duration // anything that lasts longer is no artefact of recording
}

func (t timing) brief(s stretch) bool { return s.lasts <= t.skew }

// The default for [Options.Skew], and its bounds.
const (
	skewScans = 3
	leastSkew = 50 * time.Millisecond
	mostSkew  = 200 * time.Millisecond
)

// newGraph preprocesses the logs.
func newGraph(logs []*tag.Recording, opts Options) (*graph, error) {
	tags, leftOut, err := booleans(logs)
	if err != nil {
		return nil, err
	}
	g := &graph{tags: tags, leftOut: leftOut}
	var chains []chain
	for i, log := range logs {
		src, err := newSource(log, tags)
		if err != nil {
			return nil, err
		}
		g.logs = append(g.logs, src)
		t := timing{scan: log.Period + log.Period/2, skew: opts.Skew}
		if t.skew == 0 {
			t.skew = min(max(skewScans*log.Period, leastSkew), mostSkew)
		}
		for _, stretches := range src.stretches() {
			c := chain{i, stretches, t}
			chains = append(chains, c)
			g.skewed = g.skewed || log.OffGrid || c.showsSkew()
		}
	}
	var brief []bool // for each step
	for _, c := range chains {
		for rest := c.stretches; len(rest) > 0; {
			var s step
			n := 1
			if g.skewed {
				s, n = c.merge(rest, opts.Exact)
			} else {
				s = rest[0].step(rest[0].lasts > c.scan)
			}
			s.log = c.log
			if s.first == 0 {
				s.start = powerUp
			} else if len(rest) == len(c.stretches) {
				s.start = resumes
			}
			g.steps = append(g.steps, s)
			brief = append(brief, g.skewed && !slices.ContainsFunc(rest[:n], func(s stretch) bool { return !c.brief(s) }))
			rest = rest[n:]
		}
	}
	if !opts.Exact {
		g.addNear(brief)
		g.addFar(brief, opts.MaxErrors)
	}
	return g, nil
}

// stretches returns the stretches between one gap and the next.
func (s source) stretches() (chains [][]stretch) {
	var open *stretch
	for i, row := range s.Rows {
		if i == 0 || row.AfterGap {
			chains, open = append(chains, nil), nil
		}
		in, out := s.in.pack(row.In), s.out.pack(row.Out)
		if open != nil {
			open.lasts = row.Time - s.Rows[open.first].Time
		}
		if open == nil || open.in != in || open.out != out {
			c := &chains[len(chains)-1]
			*c = append(*c, stretch{in: in, out: out, first: i})
			open = &(*c)[len(*c)-1]
		}
		open.end = i + 1
	}
	open.lasts += s.Period // the last row stands for a scan as well
	return chains
}

func (s stretch) step(held bool) step {
	return step{in: s.in, out: s.out, held: held, first: s.first, settled: s.first, end: s.end}
}

// showsSkew reports whether outputs change just before or just after the
// inputs, other than by one transition following another in the next scan.
func (c chain) showsSkew() bool {
	var earlier word // the outputs before a
	for i := 1; i < len(c.stretches); i++ {
		a, b := c.stretches[i-1], c.stretches[i]
		follows := a.out != earlier && a.lasts <= c.scan
		early := c.brief(b) && i+1 < len(c.stretches)
		if a.in == b.in && !follows && (c.brief(a) || early) {
			return true
		}
		earlier = a.out
	}
	return false
}

// merge makes a step of the first n stretches, which share their inputs. The
// paper keeps the last outputs of such a run. With times at hand, this keeps
// those that lasted: a second lasting value is no artefact but, say, a timer's
// work, and is left to start a step of its own.
func (c chain) merge(stretches []stretch, exact bool) (s step, n int) {
	lasting := -1
	for n < len(stretches) && stretches[n].in == stretches[0].in {
		if lasting >= 0 && (exact || !c.brief(stretches[n])) {
			n = lasting + 1
			break
		}
		if !c.brief(stretches[n]) {
			lasting = n
		}
		n++
	}
	if lasting >= 0 {
		s = stretches[lasting].step(true)
	} else {
		s = stretches[n-1].step(true)
		for _, earlier := range stretches[:n-1] {
			if !exact {
				s.offer(alternative{out: earlier.out, near: true})
			}
		}
	}
	s.first, s.end = stretches[0].first, stretches[n-1].end
	return s, n
}
