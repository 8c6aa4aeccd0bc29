package main

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/verify/netcheck"
)

// Past these sizes, output is shortened unless --matrices is given.
const (
	printedNodes      = 40 // places or transitions of a printed matrix
	printedInvariants = 20
	encodedElements   = 250_000 // of a matrix in JSON
)

type netVerdict string

const (
	netOK      netVerdict = "ok"
	netTrouble netVerdict = "trouble"
	netUnknown netVerdict = "unknown"
)

// netResult is an analysis by name. What is not known is null.
type netResult struct {
	Verdict      netVerdict      `json:"verdict"`
	Markings     *int            `json:"markings"`
	Deadlocks    *int            `json:"deadlocks"`
	Searched     int             `json:"markings_searched"`
	Bounded      netcheck.Answer `json:"bounded"`
	Live         netcheck.Answer `json:"live"`
	DeadlockFree netcheck.Answer `json:"deadlock_free"`
	Reversible   netcheck.Answer `json:"reversible"`
	Sound        netcheck.Answer `json:"sound"`
	Dead         []string        `json:"dead_transitions"`
	Troubles     []namedTrouble  `json:"troubles"`

	Places      []string      `json:"places"`
	Transitions []string      `json:"transitions"`
	Initial     petri.Marking `json:"initial_marking"`
	Final       petri.Marking `json:"final_marking"`
	Bounds      []int         `json:"bounds"`
	Pre         [][]int       `json:"pre"`
	Post        [][]int       `json:"post"`
	Incidence   [][]int       `json:"incidence"`
	Inhibit     [][]int       `json:"inhibit,omitempty"`

	PlaceInvariants      namedInvariants `json:"place_invariants"`
	TransitionInvariants namedInvariants `json:"transition_invariants"`

	net    *petri.Net
	inFull bool
}

type namedTrouble struct {
	Kind        netcheck.Kind `json:"kind"`
	Sequence    []string      `json:"sequence"`
	Marking     petri.Marking `json:"marking"`
	Repeat      []string      `json:"repeat,omitempty"`
	Places      []string      `json:"places,omitempty"`
	Transitions []string      `json:"transitions,omitempty"`
}

type namedInvariants struct {
	Complete bool             `json:"complete"`
	List     []namedInvariant `json:"list"`
}

type namedInvariant struct {
	Weights map[string]int `json:"weights"`
	Tokens  *big.Int       `json:"tokens,omitempty"` // of a place invariant
	text    string
}

func newNetResult(net *petri.Net, report *netcheck.Report, inFull bool) netResult {
	r := netResult{
		Verdict: netOK, Searched: report.Markings, Troubles: []namedTrouble{},
		Bounded: report.Bounded, Live: report.Live, DeadlockFree: report.DeadlockFree, Reversible: report.Reversible, Sound: report.Sound,
		Initial: net.Initial(), Final: net.Final(), Bounds: report.Bounds, net: net, inFull: inFull,
	}
	r.Places, r.Transitions = net.Labels()
	switch {
	case len(report.Troubles) > 0:
		r.Verdict = netTrouble
	case report.Complete:
	case report.Bounded != netcheck.Yes || report.Live != netcheck.Yes:
		r.Verdict = netUnknown
	}
	if report.Complete {
		r.Markings, r.Deadlocks = &report.Markings, &report.Deadlocks
	}
	if report.DeadKnown {
		r.Dead = append([]string{}, namesAt(r.Transitions, report.Dead)...)
	}
	for _, t := range report.Troubles {
		r.Troubles = append(r.Troubles, namedTrouble{
			t.Kind, namesAt(r.Transitions, t.Sequence), t.Marking,
			namesAt(r.Transitions, t.Repeat), namesAt(r.Places, t.Places), namesAt(r.Transitions, t.Transitions),
		})
	}
	r.PlaceInvariants = nameInvariants(report.PlaceInvariants, r.Places, r.Initial)
	r.TransitionInvariants = nameInvariants(report.TransitionInvariants, r.Transitions, nil)
	if inFull || len(r.Places)*len(r.Transitions) <= encodedElements {
		r.Pre = net.Matrix(func(t petri.Transition) []petri.Arc { return t.In })
		r.Post = net.Matrix(func(t petri.Transition) []petri.Arc { return t.Out })
		r.Incidence = net.Matrix(petri.Transition.Effect)
		if slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return len(t.Inhibit) > 0 }) {
			r.Inhibit = net.Matrix(func(t petri.Transition) []petri.Arc { return t.Inhibit })
		}
	}
	return r
}

func namesAt(labels []string, indexes []int) []string {
	if indexes == nil {
		return nil
	}
	names := make([]string, len(indexes))
	for i, index := range indexes {
		names[i] = labels[index]
	}
	return names
}

// nameInvariants takes the initial marking for place invariants, and else nil.
func nameInvariants(found netcheck.Invariants, labels []string, initial petri.Marking) namedInvariants {
	named := namedInvariants{found.Complete, []namedInvariant{}}
	for _, terms := range found.List {
		invariant := namedInvariant{Weights: map[string]int{}}
		parts := make([]string, len(terms))
		for i, term := range terms {
			invariant.Weights[labels[term.Index]] = term.Weight
			if parts[i] = labels[term.Index]; term.Weight > 1 {
				parts[i] = fmt.Sprintf("%d*%s", term.Weight, parts[i])
			}
		}
		if invariant.text = strings.Join(parts, "; "); initial != nil {
			invariant.Tokens = netcheck.Tokens(terms, initial)
			invariant.text = fmt.Sprintf("%s = %v", strings.Join(parts, " + "), invariant.Tokens)
		}
		named.List = append(named.List, invariant)
	}
	return named
}
