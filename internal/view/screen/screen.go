package screen

import (
	"maps"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/panel"
	"github.com/understudy-plc/understudy/internal/view/scene"
	"github.com/understudy-plc/understudy/internal/view/session"
)

// The least room, in the units in which all is laid out. A window is scaled
// until one of its sides has that length.
const (
	Width  = 1280
	Height = 720
)

const (
	gap          = 10
	headerHeight = 48
	footerHeight = 36
	bandHeight   = 46 // of the lesson's caption, and of the scrubber

	// fewTags is how many tags fit below the scene. More get a column.
	fewTags = 8
)

// zoom says which card, if any, has the others' room.
type zoom int

const (
	everything zoom = iota
	plantOnly
	programOnly
	zooms
)

// Screen shows one session.
type Screen struct {
	// Quit says that the user has asked to leave.
	Quit bool

	session session.Session
	state   *session.State // that the scene was made for
	scene   *scene.Scene
	signals panel.Signals
	cards   map[*session.Program]*panel.Program
	listing *panel.Program // of the lesson's learned program
	zoom    zoom

	// What the last Draw put where, for the mouse.
	scale   float64
	targets []target
	held    *target
	visible []*panel.Program
}

// New returns the screen of a session.
func New(s session.Session) *Screen {
	v := &Screen{session: s, scale: 1, signals: panel.Signals{Selected: -1, Span: 40 * time.Second}}
	v.refresh()
	return v
}

// Update moves the session on by some time of the wall clock.
func (s *Screen) Update(elapsed time.Duration) { s.session.Advance(elapsed) }

// refresh starts afresh if the session has, as the lesson does between stages.
func (s *Screen) refresh() {
	state := s.session.State()
	if state == s.state {
		return
	}
	s.state, s.cards, s.listing = state, map[*session.Program]*panel.Program{}, nil
	if state.Plant != nil {
		s.scene = scene.For(state.Plant)
	} else {
		s.scene = scene.ForTags(state.Tags)
	}
}

// Draw draws everything on a canvas of some size, in pixels.
func (s *Screen) Draw(c canvas.Canvas, width, height float64) {
	s.refresh()
	s.targets, s.visible = s.targets[:0], s.visible[:0]
	s.scale = min(width/Width, height/Height)
	c = canvas.Transform(c, canvas.Point{}, s.scale)

	header, body := cutTop(canvas.R(gap, 0, width/s.scale-2*gap, height/s.scale), headerHeight, 0)
	body, footer := cutTop(body, body.H-footerHeight, 0)
	s.drawHeader(c, header)
	s.drawKeys(c, footer)
	var band canvas.Rect
	switch source := s.session.(type) {
	case *session.Lesson:
		band, body = cutTop(body, bandHeight, gap)
		s.drawCaption(c, band, source)
	case *session.Playback:
		body, band = cutTop(body, body.H-bandHeight-gap, gap)
		s.drawScrubber(c, band, source)
	}
	if err := s.state.Err; err != nil {
		band, body = cutTop(body, 32, gap)
		c.FillRect(band, 8, canvas.Alarm)
		style := panel.In(panel.Heading, canvas.Panel)
		c.Text(canvas.Pt(band.X+panel.Pad, band.Centre().Y), style.Shorten("Standing still: "+err.Error(), band.W-2*panel.Pad), style)
	}
	s.drawBody(c, body)
}

func (s *Screen) drawBody(c canvas.Canvas, body canvas.Rect) {
	lesson, _ := s.session.(*session.Lesson)
	tags, hasProgram := len(s.state.Trace.Lanes), len(s.state.Programs) > 0
	chart := 60 + float64(tags)*min(panel.MaxRow, 150/float64(tags))
	var plant, signals, program canvas.Rect
	switch {
	case s.zoom == programOnly && hasProgram:
		program = body
	case s.zoom == plantOnly:
		plant = body
	case lesson != nil && lesson.Stage == session.Open && tags <= fewTags:
		program, signals = cutTop(body, body.H-(60+float64(tags)*15)-gap, gap)
	case lesson != nil && lesson.Stage == session.Open:
		program = body
	case !hasProgram && tags <= fewTags:
		plant, signals = cutTop(body, body.H-chart-gap, gap)
	case !hasProgram:
		plant, signals = cutLeft(body, body.W*0.56)
	case tags <= fewTags:
		plant, program = cutLeft(body, body.W*0.5)
		plant, signals = cutTop(plant, plant.H-chart-gap, gap)
	default:
		plant, signals = cutLeft(body, body.W*0.57)
		plant, program = cutTop(plant, min(plant.H*0.6, s.plantHeight(plant.W)), gap)
	}
	if plant.W > 0 {
		s.drawPlant(c, plant)
	}
	if signals.W > 0 {
		s.drawSignals(c, signals)
	}
	switch {
	case program.W == 0:
	case lesson != nil:
		s.drawLesson(c, program, lesson)
	default:
		s.drawPrograms(c, program)
	}
}

func (s *Screen) drawSignals(c canvas.Canvas, r canvas.Rect) {
	s.signals.Draw(c, r, s.state)
	s.targets = append(s.targets, target{
		area: r,
		press: func(at canvas.Point, button Button) {
			if i, ok := s.signals.TagAt(at); ok {
				s.clickTag(i, button)
			}
		},
		wheel: func(rows float64) { s.signals.Scroll(int(rows)) },
	})
}

// drawPrograms draws the controllers side by side, or in a narrow place the first.
func (s *Screen) drawPrograms(c canvas.Canvas, r canvas.Rect) {
	programs := s.state.Programs
	if len(programs) > 1 && r.W > Width*0.8 {
		var right canvas.Rect
		r, right = cutLeft(r, (r.W-gap)/2)
		s.drawProgram(c, right, programs[1])
	}
	s.drawProgram(c, r, programs[0])
}

func (s *Screen) drawProgram(c canvas.Canvas, r canvas.Rect, p *session.Program) {
	if s.cards[p] == nil {
		// A log that is wound back starts its program anew.
		maps.DeleteFunc(s.cards, func(old *session.Program, _ *panel.Program) bool { return !slices.Contains(s.state.Programs, old) })
		s.cards[p] = panel.NewProgram(p)
	}
	s.drawCard(c, r, s.cards[p], s.role(p))
}

func (s *Screen) drawCard(c canvas.Canvas, r canvas.Rect, card *panel.Program, note string) {
	card.Draw(c, r, note)
	s.visible = append(s.visible, card)
	s.targets = append(s.targets, target{area: r, wheel: func(rows float64) { card.Scroll(rows * 40) }})
}

func (s *Screen) role(p *session.Program) string {
	switch playback, ok := s.session.(*session.Playback); {
	case ok && playback.Behind():
		return "is catching up with the log…"
	case ok:
		return "reads the log's inputs"
	case p == s.state.Programs[0]:
		return "drives the plant"
	default:
		return "reads the same inputs, and drives nothing"
	}
}

func cutTop(r canvas.Rect, height, space float64) (top, rest canvas.Rect) {
	return canvas.R(r.X, r.Y, r.W, height), canvas.R(r.X, r.Y+height+space, r.W, r.H-height-space)
}

func cutLeft(r canvas.Rect, width float64) (left, rest canvas.Rect) {
	return canvas.R(r.X, r.Y, width, r.H), canvas.R(r.X+width+gap, r.Y, r.W-width-gap, r.H)
}
