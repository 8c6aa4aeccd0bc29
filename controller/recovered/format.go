package recovered

import (
	"fmt"
	"strings"
)

// String writes x on one line, with its blocks spelled out.
func (x Expr) String() string { return formatter{}.text(x) }

// formatter writes conditions in the manner of Structured Text.
type formatter struct {
	names *names // of the blocks; with none they are spelled out
	own   string // the output whose rung this is, which reads its own last value
	step  *int   // the step whose transitions these are
}

func (f formatter) text(x Expr) string {
	switch x.Op {
	case False, True:
		return strings.ToUpper(x.Op.String())
	case Tag:
		return x.Tag
	case AtLeast, Above, Count, Step:
		return f.comparison(x, true)
	case Not:
		if f.isComparison(x.Args[0]) {
			return f.comparison(x.Args[0], false)
		}
		return "NOT " + f.operand(x.Args[0])
	case And, Or, Xor:
		var parts []string
		for _, arg := range x.Args {
			parts = append(parts, f.operand(arg))
		}
		return strings.Join(parts, " "+strings.ToUpper(x.Op.String())+" ")
	case Last, Rising, Falling:
		switch arg := x.Args[0]; {
		case x.Op == Last && arg.Op == Tag && arg.Tag == f.own:
			return f.own
		case x.Op == Rising && arg.Op == True:
			return "first_scan"
		default:
			return fmt.Sprintf("%v(%s)", x.Op, f.text(arg))
		}
	default:
		return f.block(x)
	}
}

func (f formatter) operand(x Expr) string {
	if x.Op == And || x.Op == Or || x.Op == Xor {
		return "(" + f.text(x) + ")"
	}
	return f.text(x)
}

func (formatter) isComparison(x Expr) bool {
	return x.Op == AtLeast || x.Op == Above || x.Op == Step || x.Op == Count && !x.isToggle()
}

func (x Expr) isToggle() bool { return x.Op == Count && x.Wraps && x.Limit == 2 && x.N == 1 }

func (f formatter) comparison(x Expr, holds bool) string {
	sign := func(yes, no string) string {
		if holds {
			return yes
		}
		return no
	}
	switch {
	case x.Op == AtLeast:
		return fmt.Sprintf("%s %s %d", x.Tag, sign(">=", "<"), x.N)
	case x.Op == Above:
		return fmt.Sprintf("%s %s %s", x.Tag, sign(">", "<="), x.Other)
	case x.Op == Step:
		return fmt.Sprintf("step %s %d", sign("=", "<>"), x.N)
	case x.isToggle():
		return f.block(x)
	case x.N == 1 && !holds:
		return f.block(x) + " = 0"
	default:
		return fmt.Sprintf("%s %s %d", f.block(x), sign(">=", "<"), x.N)
	}
}

func (f formatter) block(x Expr) string {
	if f.names == nil || x.isStepTimer() {
		return f.definition(x)
	}
	name, _ := f.names.block(x)
	return name
}

// isStepTimer reports whether x is short enough to be written where it is used.
func (x Expr) isStepTimer() bool {
	return (x.Op == Dwell || x.Op == OnDelay) && x.Args[0].Op == Step
}

func (f formatter) definition(x Expr) string {
	f.own = "" // a block may be shared with other rungs
	in := f.text(x.Args[0])
	switch {
	case x.isStepTimer() && f.step != nil && int64(*f.step) == x.Args[0].N:
		return "step_time >= " + seconds(x.Preset)
	case x.Op == Dwell:
		return fmt.Sprintf("%s for %v", in, seconds(x.Preset))
	case x.Op == Flash:
		return fmt.Sprintf("FLASH(%s, on %v, off %v)", in, seconds(x.Preset), seconds(x.Pause))
	case x.Op == Latch:
		return fmt.Sprintf("RS(set %s, reset %s)", in, f.text(x.Args[1]))
	case x.Op == Shift:
		return fmt.Sprintf("SHIFT(clock %s, data %s, stage %d)", in, f.text(x.Args[1]), x.N)
	case x.Op == Count:
		return f.counter(x, in)
	default:
		return fmt.Sprintf("%v(%s, %v)", timerKinds[x.Op], in, seconds(x.Preset))
	}
}

func (f formatter) counter(x Expr, up string) string {
	kind, parts := "CTU", []string{"count " + up}
	if down := x.Args[1]; down.Op != False {
		kind, parts = "CTUD", []string{"up " + up, "down " + f.text(down)}
	} else if x.isToggle() {
		kind, parts = "TOGGLE", []string{up}
	}
	if reset := x.Args[2]; reset.Op != False {
		parts = append(parts, "reset "+f.text(reset))
	}
	switch {
	case kind == "TOGGLE":
	case x.Wraps:
		parts = append(parts, fmt.Sprintf("back to 0 at preset %d", x.Limit))
	default:
		parts = append(parts, fmt.Sprintf("preset %d", x.Limit))
	}
	if x.Start != 0 {
		parts = append(parts, fmt.Sprintf("starts at %d", x.Start))
	}
	return kind + "(" + strings.Join(parts, ", ") + ")"
}
