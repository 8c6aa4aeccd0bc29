package scene

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// A sketch is a canvas that keeps the geometry of a picture, and not its colours.
type sketch struct {
	points []canvas.Point
	texts  []string
	filled int // rectangles
}

func (s *sketch) FillRect(r canvas.Rect, radius float64, c canvas.Color) {
	s.StrokeRect(r, radius, 0, c)
	s.filled++
}

func (s *sketch) StrokeRect(r canvas.Rect, _, _ float64, c canvas.Color) {
	s.Polygon(c, pt(r.X, r.Y), pt(r.Right(), r.Bottom()))
}

func (s *sketch) FillCircle(at canvas.Point, radius float64, c canvas.Color) {
	s.StrokeCircle(at, radius, 0, c)
}

func (s *sketch) StrokeCircle(at canvas.Point, radius, _ float64, c canvas.Color) {
	s.Polygon(c, at.Sub(pt(radius, radius)), at.Add(pt(radius, radius)))
}

func (s *sketch) Line(_ float64, c canvas.Color, points ...canvas.Point) { s.Polygon(c, points...) }

func (s *sketch) Polygon(_ canvas.Color, points ...canvas.Point) {
	s.points = append(s.points, points...)
}

func (s *sketch) Text(at canvas.Point, text string, style canvas.Style) {
	left := style.Origin(at, text)
	s.points, s.texts = append(s.points, left, left.Add(pt(style.Width(text), 0))), append(s.texts, text)
}

var area = canvas.R(100, 50, Width/2, Height/2)

// sketchOf draws a scene, which must keep to its area.
func sketchOf(t *testing.T, s *Scene, m Moment) *sketch {
	t.Helper()
	drawn := new(sketch)
	s.Draw(drawn, area, m)
	if i := slices.IndexFunc(drawn.points, func(p canvas.Point) bool { return !area.Inset(-1).Contains(p) }); i >= 0 {
		t.Fatalf("at %v, %v is drawn outside %v", m.Now, drawn.points[i], area)
	}
	return drawn
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func start(name string) *scenarios.Rig {
	return must(must(scenarios.Open(name)).Start(scenarios.Setup{Seed: 1}))
}

// play runs a scenario under its reference, and calls a function five times a second.
func play(t testing.TB, name string, duration time.Duration, faults []plant.Fault, each func(*scenarios.Rig, Moment)) scenarios.Outcome {
	s := must(scenarios.Open(name))
	return must(s.Run(t.Context(), must(s.Reference(load.Options{})), scenarios.Options{
		Setup: scenarios.Setup{Seed: 1, Faults: faults}, Duration: duration,
		Watch: func(rig *scenarios.Rig) scan.Observer {
			return scan.ObserverFunc(func(now time.Duration, image tag.Image) error {
				if now%(200*time.Millisecond) == 0 {
					each(rig, Moment{Now: now, Image: image})
				}
				return nil
			})
		},
	}))
}

func TestScenesMoveAndLeaveTheRunAlone(t *testing.T) {
	for _, name := range scenarios.Names() {
		t.Run(name, func(t *testing.T) {
			var live, inferred *Scene
			pictures := map[float64]bool{}
			got := play(t, name, 70*time.Second, nil, func(rig *scenarios.Rig, m Moment) {
				if live == nil {
					live, inferred = For(rig.Plant), ForTags(rig.Tags())
				}
				sketchOf(t, inferred, m)
				sketchOf(t, live, m)
				sum := 0.0
				for _, p := range sketchOf(t, live, Moment{}).points { // only the machinery can differ
					sum += p.X + math.Pi*p.Y
				}
				pictures[sum] = true
			})
			if want := play(t, name, 70*time.Second, nil, func(*scenarios.Rig, Moment) {}); !reflect.DeepEqual(got, want) {
				t.Errorf("drawn, the run gives %+v; want %+v", got, want)
			}
			if len(pictures) < 40 {
				t.Errorf("the machinery stands in only %d ways", len(pictures))
			}
		})
	}
}

func TestEachSensorAndActuatorHasALabel(t *testing.T) {
	for _, name := range append(scenarios.Names(), "testdata/workshop.yaml") {
		rig := start(name)
		s, image, inputs := For(rig.Plant), rig.Tags().NewImage(), len(rig.Tags().Inputs)
		off := sketchOf(t, s, Moment{Image: image})
		for i, tg := range rig.Tags().All() {
			button := slices.ContainsFunc(rig.Buttons(), func(b *plant.Button) bool { return b.Name == tg.Name })
			if button || i >= inputs && rig.Outputs()[i-inputs].IsLamp() {
				continue
			}
			at := slices.IndexFunc(s.spots, func(s spot) bool { return s.tag == tg.Name })
			if at < 0 {
				t.Errorf("%s: %s has no label", name, tg.Name)
				continue
			}
			box := s.spots[at].box
			for _, corner := range []canvas.Point{pt(box.X, box.Y), pt(box.Right()-0.1, box.Bottom()-0.1), box.Centre()} {
				if got, _ := s.TagAt(corner); got != tg.Name {
					t.Errorf("%s: the label of %s is under that of %q", name, tg.Name, got)
				}
			}

			all := slices.Concat(image.In, image.Out)
			all[i] = 1
			if on := sketchOf(t, s, Moment{Image: tag.Image{In: all[:inputs], Out: all[inputs:]}}); on.filled == off.filled {
				t.Errorf("%s: only colour tells that %s is on", name, tg.Name)
			}
			if err := rig.Inject(plant.Fault{Tag: tg.Name, Kind: plant.StuckOff}); err != nil {
				t.Fatal(err)
			}
			if !slices.Contains(sketchOf(t, s, Moment{Image: image}).texts, "!") {
				t.Errorf("%s: a fault of %s does not show", name, tg.Name)
			}
			rig.Repair(tg.Name)
		}
	}
}

func TestIncidentsAreMarked(t *testing.T) {
	for name, specs := range map[string]string{
		"tank-1": "ULS:stuck-off", "distributing": "vac_on:stuck-on@6.3s to_magazine:stuck-on@8s",
		"processing": "drill_up:stuck-on@10s", "cell": "PrtLDR_ADV:stuck-on PrtLDR_FORWARD:dead", "sorting": "push_metal:stuck-on",
	} {
		var before, during int // exclamation marks
		var faults []plant.Fault
		for spec := range strings.FieldsSeq(specs) {
			faults = append(faults, must(plant.ParseFault(spec)))
		}
		play(t, name, 20*time.Second, faults, func(rig *scenarios.Rig, m Moment) {
			marks := strings.Count(strings.Join(sketchOf(t, For(rig.Plant), m).texts, ""), "!")
			if len(rig.Incidents()) == 0 {
				before = marks
			} else if during == 0 {
				during = marks
			}
		})
		if during <= before {
			t.Errorf("%s: %d marks before the incident, and %d at it", name, before, during)
		}
	}
}

func TestTagsAloneShowNoFigureThatIsNotKnown(t *testing.T) {
	s := ForTags(start("tank-1").Tags())
	if texts := sketchOf(t, s, Moment{}).texts; slices.Contains(texts, "of 100 gallons") || !strings.Contains(texts[0], "estimated") {
		t.Errorf("with no gauge: %q", texts)
	}
	if texts := sketchOf(t, s, Moment{Gauges: map[string]float64{"level": 37}}).texts; !slices.Contains(texts, "37") {
		t.Errorf("with a gauge: %q", texts)
	}
}

func TestAnyTagsFitTheBoard(t *testing.T) {
	var tags tag.Table
	for i := range 500 {
		tags.Inputs = append(tags.Inputs, tag.Tag{Name: fmt.Sprint(i, strings.Repeat("Wü", 90)), Address: tag.WordAt(tag.Input, i)})
		tags.Outputs = append(tags.Outputs, tag.Tag{Name: fmt.Sprint("out", i), Address: tag.BitAt(tag.Output, i)})
	}
	m := Moment{Image: tags.NewImage(), Gauges: map[string]float64{strings.Repeat("long", 30): -1e9}}
	if texts := sketchOf(t, ForTags(tags), m).texts; !slices.Contains(texts, "and 490 more") {
		t.Errorf("got %q", texts)
	}
	sketchOf(t, ForTags(tag.Table{}), Moment{})
}
