package plant

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/tag"
)

// FaultKind is the way in which a sensor or an actuator fails.
type FaultKind string

// The kinds of fault.
const (
	StuckOn  FaultKind = "stuck-on"  // a sensor reads 1, or an actuator is driven, whatever happens
	StuckOff FaultKind = "stuck-off" // a sensor reads 0, or an actuator is never driven
	Stuck    FaultKind = "stuck"     // an integer sensor reads [Fault.Value]
	Chatter  FaultKind = "chatter"   // a sensor reads wrong for half the time, in spells of about [Fault.Spell]
	Dead     FaultKind = "dead"      // an actuator is never driven
	Slow     FaultKind = "slow"      // an actuator takes [Fault.Factor] times as long
)

// Defaults of a fault's parameters, and their limits.
const (
	DefaultFactor = 2
	DefaultSpell  = 100 * time.Millisecond
	maxFactor     = 1e6
	minSpell      = time.Millisecond
	maxSpell      = time.Hour
)

// Fault is a failure of the sensor or actuator behind one tag.
type Fault struct {
	Tag  string
	Kind FaultKind

	// The fault lasts from From up to Until, or for ever if Until is 0.
	From, Until time.Duration

	Factor float64       // for Slow; 0 means DefaultFactor
	Spell  time.Duration // for Chatter; 0 means DefaultSpell
	Value  tag.Value     // for Stuck
}

// ParseFault reads a fault written as TAG:KIND[=PARAMETER][@FROM[..UNTIL]],
// such as "ULS:stuck-off@100s" or "inv:slow=3@1m..2m".
func ParseFault(text string) (Fault, error) {
	colon := strings.LastIndexByte(text, ':')
	if colon < 0 || strings.TrimSpace(text[:colon]) == "" {
		return Fault{}, fmt.Errorf("fault %q: write it as TAG:KIND or TAG:KIND@TIME, such as ULS:stuck-off@100s", text)
	}
	f := Fault{Tag: strings.TrimSpace(text[:colon])}
	what, when, timed := strings.Cut(text[colon+1:], "@")
	err := f.parseKind(strings.TrimSpace(what))
	if err == nil && timed {
		err = f.parseTimes(when)
	}
	if err == nil {
		err = f.check()
	}
	if err != nil {
		return Fault{}, fmt.Errorf("fault %q: %w", text, err)
	}
	return f, nil
}

func (f *Fault) parseKind(text string) (err error) {
	kind, parameter, given := strings.Cut(text, "=")
	f.Kind = FaultKind(strings.ToLower(kind))
	switch {
	case f.Kind == Stuck:
		if f.Value, err = strconv.ParseInt(parameter, 10, 64); err != nil {
			return errors.New("write stuck-on or stuck-off, or give an integer sensor its value, as in stuck=250")
		}
	case !given:
	case f.Kind == Slow:
		if f.Factor, err = strconv.ParseFloat(parameter, 64); err != nil || f.Factor == 0 {
			return errors.New("slow takes how many times as long the actuator needs, as in slow=3")
		}
	case f.Kind == Chatter:
		if f.Spell, err = time.ParseDuration(parameter); err != nil || f.Spell == 0 {
			return errors.New("chatter takes the mean length of a spell, as in chatter=50ms")
		}
	case f.check() == nil:
		return fmt.Errorf("%s takes no value; remove =%s", f.Kind, parameter)
	}
	return nil
}

func (f *Fault) parseTimes(text string) (err error) {
	from, until, ends := strings.Cut(text, "..")
	if f.From, err = time.ParseDuration(strings.TrimSpace(from)); err == nil && ends {
		f.Until, err = time.ParseDuration(strings.TrimSpace(until))
	}
	if err != nil || ends && f.Until == 0 {
		return fmt.Errorf("%q is not a time such as 90s, or a span such as 90s..2m", text)
	}
	return nil
}

// check tests what does not depend on the plant.
func (f Fault) check() error {
	switch f.Kind {
	case StuckOn, StuckOff, Stuck, Chatter, Dead, Slow:
	default:
		kinds := []string{string(StuckOn), string(StuckOff), string(Chatter), string(Dead), string(Slow), string(Stuck)}
		return fmt.Errorf("%q is no kind of fault; %s", f.Kind, suggest.Remedy(string(f.Kind), kinds))
	}
	switch {
	case f.From < 0:
		return errors.New("it cannot start before time 0")
	case f.Until != 0 && f.Until <= f.From:
		return errors.New("it must end after it starts")
	case math.IsNaN(f.Factor) || f.Factor != 0 && (f.Factor <= 1 || f.Factor > maxFactor):
		return errors.New("the factor says how many times as long the actuator needs, from above 1 to a million; slow=2 halves its speed")
	case f.Spell != 0 && (f.Spell < minSpell || f.Spell > maxSpell):
		return errors.New("a spell of chatter must last from 1ms to 1h")
	}
	return nil
}

// String returns the fault as [ParseFault] reads it.
func (f Fault) String() string {
	text := f.Tag + ":" + string(f.Kind)
	switch {
	case f.Kind == Stuck:
		text += fmt.Sprint("=", f.Value)
	case f.Kind == Slow && f.Factor != 0:
		text += fmt.Sprint("=", f.Factor)
	case f.Kind == Chatter && f.Spell != 0:
		text += fmt.Sprint("=", f.Spell)
	}
	if f.From != 0 || f.Until != 0 {
		text += fmt.Sprint("@", f.From)
	}
	if f.Until != 0 {
		text += fmt.Sprint("..", f.Until)
	}
	return text
}

// ActiveAt reports whether the fault is present at that time.
func (f Fault) ActiveAt(now time.Duration) bool {
	return f.From <= now && (f.Until == 0 || now < f.Until)
}
