package scene

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/tag"
)

// The logical size of every scene. An area of other proportions gets margins.
const (
	Width  = 800
	Height = 450
)

// A Moment is what is known of a plant from outside, at one scan.
type Moment struct {
	Now time.Duration

	// Image is what the controller read and wrote, in the order of the scene's
	// tags. Those that it lacks are drawn as 0.
	Image tag.Image

	// Gauges holds any readings that came with the tags, by name. A scene that
	// has the plant itself does not need them.
	Gauges map[string]float64
}

// A Scene draws one plant. It is not safe for concurrent use, nor while the
// plant is being stepped.
type Scene struct {
	plant     *plant.Plant // nil if only the tags are known
	tags      tag.Table
	index     map[string]int // of each tag in tags.All()
	paint     painter
	estimated bool   // the painter has only the tags to go by
	spots     []spot // the labels of the last picture
}

// A painter draws the machinery.
type painter func(*frame)

// A spot is where a tag's label is, in the coordinates that Draw was given.
type spot struct {
	tag string
	box canvas.Rect
}

// A subject is a built-in plant that has a drawing of its own.
type subject struct {
	tags     tag.Table
	live     func(*plant.Plant) painter // nil for another plant
	inferred painter                    // from a Moment alone
}

// drawing returns the subject of a plant like example, whose device D has a
// state S that paint draws and that infer estimates from the tags.
func drawing[D interface {
	plant.Device
	State() S
}, S any](example *plant.Plant, paint func(*frame, S), infer func(*frame) S) subject {
	return subject{
		tags:     example.Tags(),
		inferred: func(f *frame) { paint(f, infer(f)) },
		live: func(p *plant.Plant) painter {
			device, ok := plant.Find[D](p)
			if !ok {
				return nil
			}
			return func(f *frame) { paint(f, device.State()) }
		},
	}
}

func subjects() []subject {
	return []subject{tankSubject(), distributingSubject(), processingSubject(), cellSubject()}
}

// For returns the scene of a simulated plant.
func For(p *plant.Plant) *Scene {
	s := newScene(p.Tags())
	s.plant = p
	for _, known := range subjects() {
		if s.paint = known.live(p); s.paint != nil {
			return s
		}
	}
	s.paint = s.layOut()
	return s
}

// ForTags returns the scene of a plant that is known only by its tags, as from
// a log or a server. If they include those of a built-in plant, that is drawn
// as far as its switches tell. Any other gets a board of its tags and gauges.
func ForTags(tags tag.Table) *Scene {
	s := newScene(tags)
	s.paint = paintBoard
	lacks := func(t tag.Tag) bool { _, ok := s.index[t.Name]; return !ok }
	for _, known := range subjects() {
		if !slices.ContainsFunc(known.tags.All(), lacks) {
			s.paint, s.estimated = known.inferred, true
		}
	}
	return s
}

func newScene(tags tag.Table) *Scene {
	s := &Scene{tags: tags, index: map[string]int{}}
	for i, t := range tags.All() {
		s.index[t.Name] = i
	}
	return s
}

// Draw draws the scene as large as it fits in an area of c, which should have
// the colour [canvas.Panel].
func (s *Scene) Draw(c canvas.Canvas, area canvas.Rect, m Moment) {
	s.spots = s.spots[:0]
	outer := frame{Canvas: c, Scene: s, Moment: m, scale: 1}
	if s.plant != nil {
		outer.faults = slices.DeleteFunc(s.plant.Faults(), func(f plant.Fault) bool { return !f.ActiveAt(s.plant.Now()) })
	}
	f := outer.fit(area, Width, Height)
	if s.estimated {
		f.caption(pt(Width/2, Height-12), canvas.Centre, "Positions are estimated from the tags")
		f = f.fit(canvas.R(0, 0, Width, Height-26), Width, Height)
	}
	s.paint(f)
}

// TagAt returns the tag whose label the last Draw put at a point.
func (s *Scene) TagAt(p canvas.Point) (name string, ok bool) {
	for _, spot := range slices.Backward(s.spots) {
		if spot.box.Contains(p) {
			return spot.tag, true
		}
	}
	return "", false
}
