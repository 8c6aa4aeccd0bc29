package recovered

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/understudy-plc/understudy/controller/model"
)

// Expr is a Boolean signal. One that has memory runs in every scan, whatever
// surrounds it, and equal expressions share one block.
type Expr struct {
	Op   Op     `json:"op"`
	Tag  string `json:"tag,omitempty"`
	Args []Expr `json:"args,omitempty"`

	// N is the threshold of [AtLeast] and [Count], or the number of a [Step] or
	// of a stage of a [Shift].
	N int64 `json:"n,omitempty"`

	// Other is the second input of [Above].
	Other string `json:"other,omitempty"`

	// Preset is a timer's time. A [Flash] is on for Preset and off for Pause.
	Preset Duration `json:"preset,omitempty"`
	Pause  Duration `json:"pause,omitempty"`

	// A [Count] starts at Start and stays between 0 and Limit. If it wraps, it
	// goes back to 0 in place of reaching Limit.
	Start int  `json:"start,omitempty"`
	Limit int  `json:"limit,omitempty"`
	Wraps bool `json:"wraps,omitempty"`
}

// Op says what an [Expr] computes.
type Op uint8

// The operators.
const (
	False   Op = iota
	True       // its rising edge is the first scan
	Tag        // a Boolean input, or an output that an earlier rung wrote
	AtLeast    // Tag >= N, for an integer input
	Above      // Tag > Other, for two integer inputs
	Step       // the sequence whose guard this is began the scan in step N
	Not
	And
	Or
	Xor
	Last     // the value at the end of the scan before; false in the first
	Rising   // true now, and not in the scan before
	Falling  // true in the scan before, and not now
	OnDelay  // TON
	OffDelay // TOF
	Pulse    // TP
	Dwell    // the argument, a Step, was entered at least Preset ago
	Flash    // on and off in turn for as long as the argument holds
	Latch    // RS, with the arguments set and reset
	Count    // a counter is at N or above; the arguments are up, down and reset
	Shift    // stage N of a shift register; the arguments are clock and data
)

// many is the arity of an operator that takes two arguments or more.
const many = -1

var ops = [...]struct {
	name  string
	arity int
}{
	False: {"false", 0}, True: {"true", 0}, Tag: {"tag", 0},
	AtLeast: {"at_least", 0}, Above: {"above", 0}, Step: {"step", 0},
	Not: {"not", 1}, And: {"and", many}, Or: {"or", many}, Xor: {"xor", 2},
	Last: {"last", 1}, Rising: {"rising", 1}, Falling: {"falling", 1},
	OnDelay: {"on_delay", 1}, OffDelay: {"off_delay", 1}, Pulse: {"pulse", 1},
	Dwell: {"dwell", 1}, Flash: {"flash", 1}, Latch: {"latch", 2}, Count: {"count", 3}, Shift: {"shift", 2},
}

func (op Op) String() string {
	if op > Shift {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return ops[op].name
}

// IsBlock reports whether op is a timer, a latch, a counter or a register.
func (op Op) IsBlock() bool { return op >= OnDelay }

// IsTimer reports whether op has a preset time.
func (op Op) IsTimer() bool { return OnDelay <= op && op <= Flash }

// MarshalText returns the operator's name.
func (op Op) MarshalText() ([]byte, error) { return []byte(op.String()), nil }

// UnmarshalText reads an operator's name.
func (op *Op) UnmarshalText(text []byte) error {
	for i, info := range ops {
		if info.name == string(text) {
			*op = Op(i)
			return nil
		}
	}
	return fmt.Errorf("%.40q is not an operator", text)
}

// Duration is a time that is stored as text, such as "1.5s".
type Duration = model.Duration

// seconds gives a time as "1.5 s".
func seconds(d Duration) string {
	return strconv.FormatFloat(float64(d)/float64(time.Second), 'f', -1, 64) + " s"
}

// key is the same for two expressions just when they can share their memory,
// as all thresholds on one counter can.
func (x Expr) key() string {
	if x.Op == Count {
		x.N = 0
	}
	return fmt.Sprintf("%#v", x)
}

// walk visits the parts of x before x itself.
func (x Expr) walk(visit func(Expr)) {
	for _, arg := range x.Args {
		arg.walk(visit)
	}
	visit(x)
}

func (x Expr) contains(op Op) bool {
	return x.Op == op || slices.ContainsFunc(x.Args, func(arg Expr) bool { return arg.contains(op) })
}
