package monitor

import "time"

// forgetAfter is how long a cause must have stayed away to count as new.
const forgetAfter = 8 * time.Hour

// cause is what two findings must share to be the same trouble.
type cause struct {
	kind   Kind
	signal *signal
}

type openAlarm struct {
	Alarm
	suspect     *signal
	first, last time.Duration
	leads       bool // of a drift: it is of a time that no other explains
}

// alarmFor returns the alarm that stands for a cause, or nil.
func (c *Checker) alarmFor(kind Kind, s *signal) *openAlarm {
	if a := c.open[cause{kind, s}]; a != nil && c.now-a.last < forgetAfter {
		return a
	}
	return nil
}

// blame raises an alarm for a finding's suspect, or counts a repeat. Two
// signals of one device that go wrong in the same cycle are one trouble.
func (c *Checker) blame(f *finding) {
	d := f.suspect.device
	a := c.alarmFor(f.kind, f.suspect)
	if a == nil && f.kind == KindDrift {
		a = c.alarmFor(KindTime, f.suspect)
	}
	for i := 0; a == nil && i < len(d.signals); i++ {
		if other := c.alarmFor(f.kind, &d.signals[i]); other != nil && (f.time-other.first).Abs() < d.group.cycle {
			a = other
		}
	}
	if a == nil {
		a = c.raise(f)
	} else {
		a.Count++
		a.last, a.Last = f.time, c.notation.format(f.time)
	}
	c.open[cause{f.kind, f.suspect}] = a
	c.attach(f, a)
}

// raise makes a new alarm. The finding's suspect is nil for the whole plant.
func (c *Checker) raise(f *finding, shares ...Share) *openAlarm {
	begun := c.begun
	if begun == never {
		begun = 0 // nothing has arrived from a live source
	}
	a := &openAlarm{suspect: f.suspect, first: f.time, last: f.time, Alarm: Alarm{
		ID: len(c.alarms) + 1, Time: c.notation.format(f.time), Elapsed: rounded(f.time - begun), Kind: f.kind,
		Group: Everything, Device: Everything, Signal: Everything, Symbol: Everything,
		Seen: f.seen, Expected: f.expected, Cause: f.cause, Count: 1, Stopped: f.kind == KindStall, Shares: shares,
	}}
	if s := f.suspect; s != nil {
		a.Group, a.Device, a.Signal, a.Symbol = s.device.group.name, s.device.name, s.Name, s.Symbol
	}
	a.Last = a.Time
	c.attach(f, a)
	c.alarms = append(c.alarms, a)
	c.tell(c.options.Raised, a)
	return a
}

func (c *Checker) tell(listener func(Alarm), a *openAlarm) {
	if listener != nil {
		alarm := a.clone()
		c.news = append(c.news, func() { listener(alarm) })
	}
}

// attach makes a finding part of an alarm.
func (c *Checker) attach(f *finding, a *openAlarm) {
	f.alarm = a
	a.extend(f.steps)
}

// addStep extends a finding that is still going on.
func (c *Checker) addStep(f *finding, step Step) {
	if f.alarm != nil {
		f.alarm.extend([]Step{step})
		f.alarm.last = max(f.alarm.last, f.end)
	} else if len(f.steps) < maxPath {
		f.steps = append(f.steps, step)
	}
}
