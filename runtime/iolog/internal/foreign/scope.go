package foreign

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// This file reads the trace exports of two programming systems.

// addTimed adds a sample whose time is a number in a cell.
func (f *file) addTimed(t *trace, s *signal, r row, timeCell, valueCell int, unit time.Duration) error {
	plain, ok := plainNumber(r.cell(timeCell), t.mark)
	at, fits := scaled(plain, unit)
	if !ok || !fits {
		return f.notANumber(r.line, s.name, r.cell(timeCell), "a time")
	}
	if n := len(s.samples); n > 0 && at < s.samples[n-1].time {
		return f.errorf(r.line, "the time of %q goes back", s.name)
	}
	t.add(s, at, r.cell(valueCell), r.line)
	return nil
}

// scopeMark returns the decimal mark. Neither tool groups thousands.
func (f *file) scopeMark(rows []row) byte { return cmp.Or(f.DecimalMark, decimalMark(rows), '.') }

func isCODESYS(rows []row) bool {
	return slices.ContainsFunc(rows[:min(len(rows), 5)], func(r row) bool {
		return strings.EqualFold(r.cell(0), "[key]") && strings.EqualFold(r.cell(1), "[value]")
	})
}

// readCODESYS reads a trace with a block of "; time; value" for each variable.
func (f *file) readCODESYS(rows []row) (*trace, error) {
	const inMilliseconds, inMicroseconds = 0x10, 0x20 // bits of the trace's Flags
	t := &trace{format: "CODESYS trace", mark: f.scopeMark(rows)}
	unit := f.TimeUnit
	var s *signal
	for _, r := range rows {
		n, _ := strconv.ParseInt(r.cell(1), 0, 64)
		switch index, key, _ := strings.Cut(strings.ToLower(r.cell(0)), "."); {
		case index == "flags" && unit == 0:
			unit = map[int64]time.Duration{inMilliseconds: time.Millisecond, inMicroseconds: time.Microsecond}[n&(inMilliseconds|inMicroseconds)]
		case key == "variable":
			s = &signal{name: r.cell(1)}
			t.signals = append(t.signals, s)
		case s != nil && key == "class" && n > 1: // 0 and 1 are BOOL and BIT
			if s.kind = integerKind; n == 14 || n == 15 {
				s.kind = realKind
			}
		case s != nil && index == "" && unit == 0:
			return nil, f.errorf(r.line, "the trace's Flags do not tell the unit of time; give it with --time-unit")
		case s != nil && index == "":
			if err := f.addTimed(t, s, r, 1, 2, unit); err != nil {
				return nil, err
			}
		}
	}
	return t, nil
}

func isTwinCAT(rows []row) bool {
	return slices.ContainsFunc(rows[:min(len(rows), 8)], func(r row) bool { return strings.EqualFold(r.cell(0), "Starttime of export") })
}

// readTwinCAT reads a Scope export: rows that describe the channels, and then
// times in milliseconds, in a column for each channel or in one for all.
func (f *file) readTwinCAT(rows []row) (*trace, error) {
	t := &trace{format: "TwinCAT Scope export", mark: f.scopeMark(rows)}
	stride, exported := 1, false
	for _, r := range rows {
		switch key := strings.ToLower(r.cell(0)); {
		case key == "starttime of export":
			exported = true
		case key == "name" && exported && t.signals == nil:
			if strings.EqualFold(r.cell(2), "name") {
				stride = 2
			}
			for i := 1; r.cell(i) != ""; i += stride {
				t.signals = append(t.signals, &signal{name: r.cell(i)})
			}
		case key == "data-type":
			for i, s := range t.signals {
				if declared := strings.ToUpper(r.cell(1 + i*stride)); strings.HasPrefix(declared, "REAL") {
					s.kind = realKind
				} else if declared != "BIT" {
					s.kind = integerKind
				}
			}
		case isWord(key) && !t.started || endMarker.MatchString(key) && r.filled() == 1:
		default:
			for i, s := range t.signals {
				if r.cell(1+i*stride) == "" { // a slower channel has ended
					continue
				}
				if err := f.addTimed(t, s, r, i*2*(stride-1), 1+i*stride, cmp.Or(f.TimeUnit, time.Millisecond)); err != nil {
					return nil, err
				}
			}
		}
	}
	return t, nil
}
