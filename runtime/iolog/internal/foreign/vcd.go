package foreign

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

var (
	vcdScale = regexp.MustCompile(`^(\d{1,9})([munpf]?)s$`)
	vcdUnits = map[string]float64{"": 1e9, "m": 1e6, "u": 1e3, "n": 1, "p": 1e-3, "f": 1e-6}
	vcdSides = map[string]tag.Area{"inputs": tag.Input, "outputs": tag.Output}
)

// vcdReader reads a value change dump (IEEE 1364).
type vcdReader struct {
	*file
	trace
	text    string
	line    int
	tick    float64 // in nanoseconds
	scopes  []string
	wires   map[string][]vcdWire // by identifier code
	named   map[string]bool
	now     time.Duration
	off     bool
	unknown int
}

type vcdWire struct {
	*signal
	signedBits int // 0 unless it is declared an integer
}

func (f *file) readVCD(text string) (*trace, error) {
	v := &vcdReader{file: f, text: text, line: 1, tick: float64(f.TimeUnit), wires: map[string][]vcdWire{}, named: map[string]bool{}}
	v.format, v.mark = "value change dump", '.'
	for word := v.next(); word != ""; word = v.next() {
		var err error
		switch word[0] {
		case '$':
			err = v.command(word)
		case '#':
			err = v.advance(word[1:])
		case 'b', 'B', 'r', 'R', 's', 'S':
			err = v.change(word, v.next())
		default:
			err = v.change("b"+word[:1], word[1:])
		}
		if err != nil {
			return nil, err
		}
	}
	if v.unknown > 0 {
		f.warnf(0, "values with x or z are taken for unchanged: %d", v.unknown)
	}
	return &v.trace, nil
}

// next returns the next word, or "" at the end.
func (v *vcdReader) next() string {
	rest := strings.TrimLeft(v.text, " \t\n")
	v.line += strings.Count(v.text[:len(v.text)-len(rest)], "\n")
	end := strings.IndexAny(rest, " \t\n")
	if end < 0 {
		end = len(rest)
	}
	v.text = rest[end:]
	return rest[:end]
}

func (v *vcdReader) command(name string) error {
	switch name {
	case "$end", "$dumpvars", "$dumpall":
		return nil
	case "$dumpon":
		if v.off && v.started && v.now > v.end {
			v.gaps = append(v.gaps, gap{v.end, v.now})
		}
		v.off = false
		return nil
	}
	var words []string
	for began, word := v.line, v.next(); word != "$end"; word = v.next() {
		if word == "" {
			return v.errorf(began, "%.20s has no $end", name)
		}
		words = append(words, word)
	}
	switch name {
	case "$dumpoff":
		v.off = true
	case "$scope":
		v.scopes = append(v.scopes, row{cells: words}.cell(1))
	case "$upscope":
		v.scopes = v.scopes[:max(len(v.scopes)-1, 0)]
	case "$timescale":
		m := vcdScale.FindStringSubmatch(strings.Join(words, ""))
		if m == nil {
			return v.errorf(v.line, "the time scale %.20q is not one such as \"1 ms\"", strings.Join(words, " "))
		}
		v.tick = float64(atoi(m[1])) * vcdUnits[m[2]]
	case "$var":
		return v.declare(words)
	}
	return nil
}

func (v *vcdReader) declare(words []string) error {
	const maxScopes = 100
	if len(words) < 4 || atoi(words[1]) < 1 || len(v.scopes) > maxScopes {
		return v.errorf(v.line, "a $var needs a type, a width, a code and a name, within at most %d scopes", maxScopes)
	}
	kind, width, code, name := words[0], atoi(words[1]), words[2], strings.Join(words[3:], " ")
	if width > 1 {
		name, _, _ = strings.Cut(name, " [")
	}
	if v.named[name] {
		name = strings.Join(v.scopes, ".") + "." + name
	}
	w := vcdWire{signal: &signal{name: name, area: vcdSides[row{cells: v.scopes}.cell(len(v.scopes)-1)]}}
	switch {
	case kind == "real":
		w.kind = realKind
	case kind == "integer":
		w.kind, w.signedBits = integerKind, min(width, 64)
	case width > 1:
		w.kind = integerKind
	}
	v.named[name], v.wires[code], v.signals = true, append(v.wires[code], w), append(v.signals, w.signal)
	return nil
}

func (v *vcdReader) advance(ticks string) error {
	n, err := strconv.ParseUint(ticks, 10, 63)
	now := time.Duration(math.Round(float64(n) * v.tick))
	if v.tick >= 1 {
		now = time.Duration(n) * time.Duration(v.tick)
	}
	switch {
	case v.tick == 0:
		return v.errorf(v.line, "there is no $timescale; give the unit with --time-unit")
	case err != nil || float64(n)*v.tick >= float64(MaxTime) || now < v.now:
		return v.errorf(v.line, "#%.30s is not a later time within the limit of %d s", ticks, MaxTime/time.Second)
	}
	if v.now = now; !v.off {
		v.cover(now)
	}
	return nil
}

func (v *vcdReader) change(value, code string) error {
	wires, declared := v.wires[code]
	if !declared {
		return v.errorf(v.line, "the code %.20q is not declared", code)
	}
	for _, w := range wires {
		text := value[1:]
		if value[0] == 'b' || value[0] == 'B' {
			if strings.ContainsAny(text, "xXzZuU-") {
				v.unknown++
				continue
			}
			bits, err := strconv.ParseUint(text, 2, 64)
			if err != nil {
				return v.errorf(v.line, "%q gets %.30q, which is not a number of at most 64 bits", w.name, text)
			}
			spare := (64 - w.signedBits) % 64
			text = strconv.FormatInt(int64(bits)<<spare>>spare, 10)
		}
		v.add(w.signal, v.now, text, v.line)
	}
	return nil
}
