package screen

import (
	"slices"
	"time"
	"unicode"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/session"
	"github.com/understudy-plc/understudy/plant"
)

// Key is a character that was typed, or one of the keys below.
type Key rune

// The keys that type no character.
const (
	Enter Key = -1 - iota
	Up
	Down
	Left
	Right
	PageUp
	PageDown
	Home
	End
)

// Button is a button of the mouse.
type Button int

// The buttons.
const (
	Primary Button = iota
	Secondary
)

// target is a place that answers to the mouse. Any of its functions may be nil.
type target struct {
	area    canvas.Rect
	press   func(at canvas.Point, button Button)
	drag    func(at canvas.Point)
	release func()
	wheel   func(rows float64)
}

// command is what some keys do. The footer shows it, and a click there does it too.
type command struct {
	keys []binding
	help string
}

type binding struct {
	label string
	keys  []Key
	do    func()
}

func bind(label string, do func(), keys ...Key) binding { return binding{label, keys, do} }

func does(help string, keys ...binding) command { return command{keys, help} }

// The range of the chart's width.
const (
	minSpan = 2500 * time.Millisecond
	maxSpan = 4096 * minSpan
)

// commands returns what can be done in this session.
func (s *Screen) commands() (all []command) {
	if clock := s.session.State().Clock; clock != nil {
		step := func() {
			clock.Paused = true
			s.session.(session.Stepper).Step()
		}
		help := "Pause"
		if clock.Paused {
			help = "Run"
		}
		all = append(all,
			does(help, bind("Space", func() { clock.Paused = !clock.Paused }, ' ')),
			does("One scan", bind("S", step, 's', '.')),
			does("Speed", bind("−", func() { clock.Scale(0.5) }, '-'), bind("+", func() { clock.Scale(2) }, '+', '=')))
	}
	if p, ok := s.session.(*session.Playback); ok {
		seek := func(by time.Duration) func() { return func() { p.Seek(p.State().Now + by) } }
		all = append(all,
			does("Seek", bind("←", seek(-s.signals.Span/8), Left), bind("→", seek(s.signals.Span/8), Right)),
			does("Ends", bind("Home", func() { p.Seek(p.From) }, Home), bind("End", func() { p.Seek(p.To) }, End)))
	}
	all = append(all, does("Tag", bind("↑", func() { s.selectTag(-1) }, Up), bind("↓", func() { s.selectTag(1) }, Down)))
	if run := s.run(); run != nil {
		selected := func(do func(int)) func() { return func() { s.selectTag(0); do(s.signals.Selected) } }
		all = append(all,
			does("Force", bind("F", selected(run.Force), 'f')),
			does("Fault", bind("X", selected(run.Break), 'x')),
			does("Repair", bind("R", run.Repair, 'r')))
	}
	span := func(by float64) func() {
		return func() { s.signals.Span = min(max(time.Duration(float64(s.signals.Span)*by), minSpan), maxSpan) }
	}
	all = append(all, does("Chart", bind("[", span(0.5), '['), bind("]", span(2), ']')))
	if len(s.session.State().Programs) > 0 {
		all = append(all, does("Program", bind("PgUp", func() { s.scroll(-1) }, PageUp), bind("PgDn", func() { s.scroll(1) }, PageDown)))
	}
	return append(all,
		does("Enlarge", bind("Z", func() { s.zoom = (s.zoom + 1) % zooms }, 'z')),
		does("Quit", bind("Q", func() { s.Quit = true }, 'q')))
}

// run returns the simulation that the user can reach into, if there is one.
func (s *Screen) run() *session.Run {
	switch source := s.session.(type) {
	case *session.Run:
		return source
	case *session.Lesson:
		return source.Run
	}
	return nil
}

func (s *Screen) selectTag(step int) {
	if s.signals.Selected < 0 {
		step = 1
	}
	tags := len(s.state.Trace.Lanes)
	s.signals.Selected = (s.signals.Selected + step + tags) % tags
}

func (s *Screen) scroll(pages float64) {
	for _, card := range s.visible {
		card.Scroll(pages * 140)
	}
}

// clickTag selects a tag, and forces it or with the other button breaks it.
func (s *Screen) clickTag(index int, button Button) {
	s.signals.Selected = index
	switch run := s.run(); {
	case run == nil:
	case button == Primary:
		run.Force(index)
	default:
		run.Break(index)
	}
}

// Type does what a key does.
func (s *Screen) Type(key Key) {
	key = Key(unicode.ToLower(rune(key)))
	if lesson, ok := s.session.(*session.Lesson); ok && (key == Enter || key == 'n') {
		lesson.Next()
	}
	for _, c := range s.commands() {
		for _, b := range c.keys {
			if slices.Contains(b.keys, key) {
				b.do()
			}
		}
	}
}

// Hold presses or releases the nth thing on the plant's panel, counted from 0:
// its buttons, and then what an operator does by hand.
func (s *Screen) Hold(n int, down bool) {
	run := s.run()
	if run == nil {
		return
	}
	buttons, actions := controls(run.State().Plant)
	switch action := n - len(buttons); {
	case action < 0 && down:
		run.Press(buttons[n])
	case action < 0:
		run.Release(buttons[n])
	case action < len(actions) && down:
		actions[action].Do()
	}
}

func controls(p *plant.Plant) ([]*plant.Button, []plant.Action) {
	if p == nil {
		return nil, nil
	}
	return p.Buttons(), p.Actions()
}

// under returns the topmost target at a pixel, and that place in the layout.
func (s *Screen) under(pixel canvas.Point) (target, canvas.Point) {
	at := pixel.Mul(1 / s.scale)
	for _, t := range slices.Backward(s.targets) {
		if t.area.Contains(at) {
			return t, at
		}
	}
	return target{}, at
}

// Press is a button of the mouse going down.
func (s *Screen) Press(pixel canvas.Point, button Button) {
	s.Release()
	if t, at := s.under(pixel); t.press != nil {
		s.held = &t
		t.press(at, button)
	}
}

// Move is the mouse moving.
func (s *Screen) Move(pixel canvas.Point) {
	if s.held != nil && s.held.drag != nil {
		s.held.drag(pixel.Mul(1 / s.scale))
	}
}

// Release is a button of the mouse going up.
func (s *Screen) Release() {
	if s.held != nil && s.held.release != nil {
		s.held.release()
	}
	s.held = nil
}

// Wheel is the mouse's wheel turning, downwards by some rows.
func (s *Screen) Wheel(pixel canvas.Point, rows float64) {
	if t, _ := s.under(pixel); t.wheel != nil {
		t.wheel(rows)
	}
}

// clickable makes an area do something when it is clicked.
func (s *Screen) clickable(area canvas.Rect, do func()) {
	s.targets = append(s.targets, target{area: area, press: func(canvas.Point, Button) { do() }})
}
