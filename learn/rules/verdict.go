package rules

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

const (
	// Two changes this near count as the same one.
	sameChange = 200 * time.Millisecond

	// An output is approximate if at least this share of changes pair up.
	approximateF1 = 0.5

	// listedExceptions is how many exceptions are kept for each output.
	listedExceptions = 5
)

// score compares what a program wrote to an output with the logs, from one scan
// on.
func (tl *timeline) score(output int, written wave.Wave, from tick) recovered.Score {
	window := wave.And(tl.all, wave.Wave(nil).Add(from, tl.end()))
	recorded := tl.waves[output]
	score := recovered.Score{Agreement: 1}
	if wrong := length(wave.And(wave.Xor(recorded, written), window)); wrong > 0 {
		score.Agreement -= float64(wrong) / float64(length(window))
	}
	// The start of a run is no change.
	inner := wave.And(window, wave.Last(tl.all, tl.all))
	for _, edge := range []func(x, all wave.Wave) wave.Wave{wave.Rising, wave.Falling} {
		came, made := wave.And(edge(recorded, tl.all), inner), wave.And(edge(written, tl.all), inner)
		score.Changes += len(came) / 2
		score.Made += len(made) / 2
		score.Matched += pairs(came, made, max(1, tick(sameChange/tl.period)))
	}
	return score
}

func length(w wave.Wave) (n int) {
	for i := 0; i < len(w); i += 2 {
		n += int(w[i+1] - w[i])
	}
	return n
}

// pairs counts the pulses of a and b that can be paired within some scans.
func pairs(a, b wave.Wave, within tick) (n int) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]-within:
			a = a[2:]
		case b[0] < a[0]-within:
			b = b[2:]
		default:
			a, b, n = a[2:], b[2:], n+1
		}
	}
	return n
}

// trial is the test of a first program on the part of the logs that it was not
// fitted to.
type trial struct {
	from    tick
	written []wave.Wave
	mended  map[int]bool // the outputs whose rungs were changed afterwards
}

// verdicts grades each output, given what the final program wrote.
func (p *plan) verdicts(test trial, written []wave.Wave) []recovered.Verdict {
	var verdicts []recovered.Verdict
	exceptions, doubts := p.exceptions(), p.mimicDoubts()
	for i := len(p.table.Inputs); i < len(p.tags); i++ {
		v := recovered.Verdict{Output: p.tags[i].Name, Grade: recovered.Unexplained, LeftOut: !p.tags[i].IsBool()}
		if !v.LeftOut {
			v.HeldOut, v.Whole = p.score(i, test.written[i], test.from), p.score(i, written[i], 0)
			v.Refitted = test.mended[i] || !slices.Equal(test.written[i], written[i])
			v.Grade, v.Doubts = grade(v), doubts[i]
			v.ExceptionCount = len(exceptions[i])
			v.Exceptions = exceptions[i][:min(v.ExceptionCount, listedExceptions)]
		}
		verdicts = append(verdicts, v)
	}
	return verdicts
}

func grade(v recovered.Verdict) recovered.Grade {
	// Only changes that the rule was not fitted to can speak for it.
	evidence := v.HeldOut
	if evidence.Changes == 0 {
		evidence = v.Whole
	}
	switch {
	case v.Whole.Agreement == 1 && v.HeldOut.Changes >= 2 && !v.Refitted:
		return recovered.Exact
	case v.Whole.Agreement == 1:
		return recovered.Unconfirmed
	case evidence.F1() >= approximateF1 && v.Whole.F1() >= approximateF1:
		return recovered.Approximate
	default:
		return recovered.Unexplained
	}
}
