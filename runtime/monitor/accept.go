package monitor

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// Accept takes an alarm's path and shares into the model as sound behaviour,
// as the paper has an operator do for a rare but proper sequence. After an
// error the model may be half changed, and should be dropped.
func (m *Model) Accept(a Alarm) error {
	if !a.Acceptable() {
		return fmt.Errorf("alarm %d is of a stop that had not ended, so it has no path to accept", a.ID)
	}
	g, err := m.group(a.Group)
	if err != nil {
		return fmt.Errorf("alarm %d: %w", a.ID, err)
	}
	for _, share := range a.Shares {
		err = errors.Join(err, g.acceptShare(share))
	}
	for _, step := range a.Path {
		err = errors.Join(err, g.acceptStep(step))
	}
	if err = errors.Join(err, m.validate()); err != nil {
		return fmt.Errorf("alarm %d is not of this model: %w", a.ID, err)
	}
	return nil
}

// Acceptable reports whether the alarm holds anything for [Model.Accept].
func (a Alarm) Acceptable() bool {
	return len(a.Shares) > 0 || slices.ContainsFunc(a.Path, func(s Step) bool { return !s.Awaited })
}

func indexOf(transitions []Transition, link Link) int {
	return slices.IndexFunc(transitions, func(t Transition) bool { return t.From == link.From && t.To == link.To })
}

func (g *Group) acceptStep(step Step) error {
	chain, err := g.chain(step.Device)
	if err != nil || step.Awaited {
		return err
	}
	seen := Cluster{Count: 1, Min: step.Seconds, Mean: step.Seconds, Max: step.Seconds}
	i := indexOf(*chain, step.Link)
	if i < 0 {
		*chain = append(*chain, Transition{From: step.From, To: step.To, Timing: Timing{Times: []Cluster{seen}, Accepted: true}})
		sortTransitions(*chain)
		return nil
	}
	t := &(*chain)[i]
	k := t.nearest(step.Seconds)
	switch near := &t.Times[k]; {
	case step.Seconds >= near.Min && step.Seconds <= near.Max:
		return nil
	case math.Abs(step.Seconds-near.Mean) < DefaultMerge.Seconds():
		near.Min, near.Max = min(near.Min, step.Seconds), max(near.Max, step.Seconds)
	case step.Seconds < near.Min:
		t.Times, t.Accepted = slices.Insert(t.Times, k, seen), true
	default:
		t.Times, t.Accepted = slices.Insert(t.Times, k+1, seen), true
	}
	return nil
}

// acceptShare makes the counts of one outcome agree with what was seen. It
// counts them out of as many passages as were seen, which is all that the
// new share rests on.
func (g *Group) acceptShare(share Share) error {
	chain, err := g.chain(share.Device)
	if err != nil {
		return err
	}
	i := indexOf(*chain, share.Link)
	if i < 0 {
		return fmt.Errorf("there is no transition %s -> %s", share.From, share.To)
	}
	t, count := &(*chain)[i], share.Seen*float64(share.Passages)
	if share.Seconds != nil {
		t.Times[t.nearest(*share.Seconds)].Count = max(1, int(math.Round(count)))
		return nil
	}
	scale := count / float64(t.Count())
	for k := range t.Times {
		t.Times[k].Count = max(1, int(math.Round(scale*float64(t.Times[k].Count))))
	}
	return nil
}

// WriteAlarms writes alarms as JSON, one to a line.
func WriteAlarms(w io.Writer, alarms ...Alarm) error {
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	for _, a := range alarms {
		if err := out.Encode(a); err != nil {
			return err
		}
	}
	return nil
}

// ReadAlarms reads what [WriteAlarms] wrote. The name is for messages.
func ReadAlarms(r io.Reader, name string) ([]Alarm, error) {
	const maxSize = 256 << 20
	in, err := decode(r)
	var text []byte
	if err == nil {
		text, err = io.ReadAll(io.LimitReader(in, maxSize))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var alarms []Alarm
	for n, line := range bytes.Split(text, []byte("\n")) {
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		var a Alarm
		if err := json.Unmarshal(line, &a); err != nil || !slices.Contains(kinds, a.Kind) {
			return nil, fmt.Errorf("%s:%d: this is not an alarm; save alarms with \"understudy monitor check --alarms FILE\"", name, n+1)
		}
		alarms = append(alarms, a)
	}
	return alarms, nil
}
