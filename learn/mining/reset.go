package mining

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/tag"
)

// parseReset reads a change such as "LLS=0" or "%IX0.1=false".
func parseReset(text string, tags []tag.Tag) (dream.Change, error) {
	at := strings.LastIndexByte(text, '=')
	value := slices.Index([]string{"0", "1", "false", "true"}, strings.ToLower(strings.TrimSpace(text[at+1:])))
	if at < 0 || value < 0 {
		return dream.Change{}, fmt.Errorf("the reset %q is not a tag and the value that it changes to, such as LLS=0", text)
	}
	name := strings.TrimSpace(text[:at])
	i := tag.Index(tags, name)
	if address, err := tag.ParseAddress(name); i < 0 && err == nil {
		i = slices.IndexFunc(tags, func(t tag.Tag) bool { return t.Address == address })
	}
	if i < 0 {
		return dream.Change{}, fmt.Errorf("the reset names %q, which is not a Boolean tag of the log; %s", name, suggest.Remedy(name, tag.Names(tags)))
	}
	return dream.Change{Tag: i, On: value%2 == 1}, nil
}

// noCycle explains why a reset cuts no complete trace.
func noCycle(stretches []*stretch, reset dream.Change, tags []tag.Tag) error {
	how := "never occurs in the log"
	for _, s := range stretches {
		if slices.ContainsFunc(s.events, func(e event) bool { return slices.Contains(e.changes, reset) }) {
			how = "never occurs twice in one stretch of the log, so no cycle is complete"
		}
	}
	return fmt.Errorf("the reset %s %s; name a change that begins each cycle, or leave out --reset", dream.Changes{reset}.Format(tags), how)
}

// chooseReset returns the change that cuts the log into the most alike traces.
// A change that comes several times in a cycle cuts it into unlike parts, and so
// does one that comes at random.
func chooseReset(stretches []*stretch, tags int) (dream.Change, error) {
	events := 0
	for _, s := range stretches {
		events += len(s.events)
	}
	best, most := -1, 0.0
	for e := range 2 * tags {
		traces := cut(stretches, changeAt(e))
		if len(traces) == 0 {
			continue
		}
		covered := 0
		for _, t := range traces {
			covered += len(t.events)
		}
		// Few traces can be alike by chance, though seldom exactly, and some of
		// the log may be left out.
		n, alike, chance := float64(len(traces)), likeness(traces, tags), 0.9
		if alike == 1 && n > 1 {
			chance = 0.2
		}
		merit := alike * (1 - chance/(n*n)) * min(1, 2*float64(covered)/float64(events))

		// Of equals, take one at which the controller acts, and then one at which
		// an actuator starts or a sensor clears.
		first := traces[0].events[0]
		if first.output || traces[0].following(0).time == first.time {
			merit *= 1.002
		}
		if changeAt(e).On == first.output {
			merit *= 1.001
		}
		if best < 0 || merit > most {
			best, most = e, merit
		}
	}
	if best < 0 {
		return dream.Change{}, errors.New("no change occurs twice, so the log holds no complete cycle; record for longer")
	}
	return changeAt(best), nil
}

// likeness is 1 if each tag changes equally often in every trace, and falls
// towards 0 as the counts stray from their medians.
func likeness(traces []trace, tags int) float64 {
	counts := make([][]int, tags)
	for i := range counts {
		counts[i] = make([]int, len(traces))
	}
	total, stray := 0, 0
	for i, t := range traces {
		for _, e := range t.events {
			for _, c := range e.changes {
				counts[c.Tag][i]++
				total++
			}
		}
	}
	for _, list := range counts {
		slices.Sort(list)
		for _, n := range list {
			stray += max(n-list[len(list)/2], list[len(list)/2]-n)
		}
	}
	return float64(total) / float64(total+stray)
}
