package splitminer

import (
	"context"
	"errors"
	"fmt"

	"github.com/understudy-plc/understudy/controller/petri"
)

// MaxActivities is the most distinct activities in a log.
const MaxActivities = 2000

// Options are the two thresholds, each from 0 to 1. The zero value finds no
// concurrency and drops nothing, and so gives a net that accepts every trace.
type Options struct {
	// Epsilon is how unevenly two activities may follow each other and still
	// count as concurrent. The authors' default is 0.1.
	Epsilon float64

	// Eta is the percentile of the heaviest edges below which an edge is
	// dropped. The authors' default is 0.4.
	Eta float64
}

// Mine returns a net whose visible transitions are named after the activities.
// It starts with a token on its first place and ends with one on its last.
//
// A net without concurrency is sound. One with concurrency may not be, above
// all if it has loops as well: package netcheck tells.
func Mine(ctx context.Context, traces [][]string, opts Options) (*petri.Net, error) {
	if !(0 <= opts.Epsilon && opts.Epsilon <= 1 && 0 <= opts.Eta && opts.Eta <= 1) {
		return nil, fmt.Errorf("epsilon and eta must lie from 0 to 1, not %v and %v", opts.Epsilon, opts.Eta)
	}
	if len(traces) == 0 {
		return nil, errors.New("there are no traces to mine")
	}
	g := directlyFollows(traces)
	if n := len(g.names) - firstActivity; n > MaxActivities {
		return nil, fmt.Errorf("the log has %d distinct activities; the limit is %d", n, MaxActivities)
	}
	if opts.Epsilon > 0 {
		g.findConcurrency(opts.Epsilon)
	}
	if opts.Eta > 0 {
		g.filter(opts.Eta)
	}
	p := addSplits(g)
	if err := p.addJoins(ctx); err != nil {
		return nil, err
	}
	net := translate(p)
	return net, net.Check()
}
