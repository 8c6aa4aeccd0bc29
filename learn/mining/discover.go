package mining

import (
	"context"
	"slices"
	"strconv"

	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/decay"
	"github.com/understudy-plc/understudy/learn/splitminer"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/netcheck"
)

// usualThresholds are tried in turn. The first are those of the paper's authors,
// and the last give a sound net that fits any log. None filters: a controller
// needs the rare paths too.
var usualThresholds = []splitminer.Options{{Epsilon: 0.5}, {Epsilon: 0.1}, {}}

// soundnessLimit is the most markings that are searched to accept a net.
const soundnessLimit = 100_000

// discover mines the first net that is sound and fits every trace, or else the last.
func (l *learner) discover(ctx context.Context) error {
	candidates := usualThresholds
	if l.opts.Thresholds != nil {
		candidates = []splitminer.Options{*l.opts.Thresholds}
	}
	words := make([][]string, len(l.traces))
	for i, t := range l.traces {
		for _, e := range t.events {
			words[i] = append(words[i], strconv.Itoa(e.activity))
		}
	}
	evidence, sound := &l.design.Evidence, false
	for _, thresholds := range candidates {
		net, err := splitminer.Mine(ctx, words, thresholds)
		if err != nil {
			return err
		}
		l.adopt(net)
		evidence.Epsilon, evidence.Eta, evidence.Fitting = thresholds.Epsilon, thresholds.Eta, l.fitting()
		if evidence.Fitting < len(l.traces) && len(candidates) > 1 {
			continue
		}
		report, err := netcheck.Analyze(ctx, net, netcheck.Options{Limit: soundnessLimit, NoInvariants: true})
		if err != nil {
			return err
		}
		if sound = report.Sound == netcheck.Yes; sound {
			break
		}
	}
	if evidence.Fitting < len(l.traces) {
		l.warnf("only %d of %d traces fit the net; leave out --epsilon and --eta to fit all", evidence.Fitting, len(l.traces))
	}
	if !sound {
		l.warnf("the net was not shown to be sound, so it may stop in mid-cycle; \"understudy net\" says where")
	}
	return nil
}

// adopt puts the visible transitions first, where they are in the order of the
// activities since both are in that of first appearance, and names them.
func (l *learner) adopt(net *petri.Net) {
	slices.SortStableFunc(net.Transitions, func(a, b petri.Transition) int { return int(tag.Bool(a.Hidden) - tag.Bool(b.Hidden)) })
	for a, activity := range l.design.Activities {
		net.Transitions[a].Name = activity.Changes.Format(l.tags.All())
	}
	l.design.Net = *net
}

func (l *learner) fitting() (n int) {
	replayer, fits := decay.NewReplayer(&l.design.Net), map[string]bool{}
	for _, t := range l.traces {
		variant := t.variant()
		if _, known := fits[variant]; !known {
			fits[variant] = replayer.Fits(t.firings())
		}
		n += int(tag.Bool(fits[variant]))
	}
	return n
}

func (t trace) firings() []decay.Event {
	firings := make([]decay.Event, len(t.events))
	for i, e := range t.events {
		firings[i] = decay.Event{Transition: e.activity, Time: e.time}
	}
	return firings
}
