package screen

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/mesh"
	"github.com/understudy-plc/understudy/internal/view/session"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

const frame = time.Second / 60

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func scenario(name string) (*scenarios.Scenario, session.Named) {
	s := must(scenarios.Open(name))
	return s, session.Named{Name: name + "'s own", Controller: must(s.Reference(load.Options{}))}
}

func start(name string, setup scenarios.Setup) *session.Run {
	s, own := scenario(name)
	return must(session.NewRun(s, setup, own))
}

// reader is a canvas that keeps the words, and where each was first put.
type reader struct {
	canvas.Canvas
	at map[string]canvas.Point
}

func (r reader) Text(at canvas.Point, text string, _ canvas.Style) {
	if _, known := r.at[text]; !known {
		r.at[text] = at
	}
}

var sink = mesh.New()

func read(s *Screen) reader {
	sink.Reset()
	r := reader{sink, map[string]canvas.Point{}}
	s.Draw(r, 1920, 1080)
	return r
}

func (r reader) says(part string) bool {
	for text := range r.at {
		if strings.Contains(text, part) {
			return true
		}
	}
	return false
}

func wantWords(t *testing.T, s *Screen, parts ...string) {
	t.Helper()
	r := read(s)
	for _, part := range parts {
		if !r.says(part) {
			t.Errorf("the screen does not say %q", part)
		}
	}
}

// A watched run, at uneven frame rates and with every key that only changes the
// view or the pace, must be the run that the scenario makes with no window.
func TestDrawingNeverChangesARun(t *testing.T) {
	harmless := []Key{' ', ' ', 's', '+', '+', '-', '[', ']', 'z', Up, Down, PageUp, PageDown}
	for _, name := range scenarios.Names() {
		t.Run(name, func(t *testing.T) {
			setup, chance := scenarios.Setup{Seed: 7}, rand.New(rand.NewPCG(1, 2))
			run := start(name, setup)
			view, state := New(run), run.State()
			state.Clock.Speed = 16
			for state.Now < time.Minute {
				view.Type(harmless[chance.IntN(len(harmless))])
				view.Update(time.Duration(chance.Int64N(int64(8 * frame))))
				sink.Reset()
				view.Draw(sink, 1280, 720+float64(chance.IntN(300)))
			}

			s, own := scenario(name)
			log, outcome, err := s.Record(t.Context(), own.Controller, scenarios.Options{Setup: setup, Duration: state.Now})
			if err != nil {
				t.Fatal(err)
			}
			for i, watched := range state.Trace.Lanes {
				var want session.Lane
				for n, row := range log.Rows {
					if n == 0 || row.At(i) != log.Rows[n-1].At(i) {
						want = append(want, session.Edge{Time: row.Time, Value: row.At(i)})
					}
				}
				if diff := cmp.Diff(want, watched); diff != "" {
					t.Fatalf("%s differs:\n%s", log.Tags.All()[i].Name, diff)
				}
			}
			for i, g := range state.Plant.Gauges() {
				if want := outcome.Gauges[i].Value; math.Abs(g.Read()-want) > 1e-6 { // an outcome is rounded
					t.Errorf("%s is %v, want %v", g.Name, g.Read(), want)
				}
			}
		})
	}
}

func TestPauseAndSingleScan(t *testing.T) {
	run := start("tank-1", scenarios.Setup{})
	view := New(run)
	view.Type('+')
	view.Update(100 * time.Millisecond)
	view.Type('S')
	view.Update(time.Second)
	if got, want := run.State().Now, 220*time.Millisecond; got != want {
		t.Errorf("the run is at %v, want %v", got, want)
	}
	wantWords(t, view, "PAUSED", "0:00.220")
	view.Press(read(view).at["Space"], Primary)
	wantWords(t, view, "speed ×2")
}

func TestAForcedSensorOverflowsTheTank(t *testing.T) {
	run := start("tank-1", scenarios.Setup{})
	view := New(run)
	view.Type('f')
	wantWords(t, view, "FORCED ON")
	view.Type('f')
	run.RunTo(20 * time.Second)
	wantWords(t, view, "FORCED OFF", "overflow")
	view.Type('f')
	if faults := run.State().Plant.Faults(); len(faults) > 0 {
		t.Errorf("a third press left %v", faults)
	}

	inlet := read(view).at["inv"]
	for _, want := range []string{"FAULT: dead", "FAULT: slow"} {
		view.Press(inlet, Secondary)
		wantWords(t, view, want)
	}
	if view.Type('r'); read(view).says("FAULT") {
		t.Error("a fault outlived the repair")
	}
}

func TestAClickBetweenTwoScansIsSeen(t *testing.T) {
	run := start("processing", scenarios.Setup{Unattended: true})
	view, state := New(run), run.State()
	run.RunTo(time.Second)
	view.Press(read(view).at["Panel"].Add(canvas.Pt(60, 50)), Primary)
	view.Release()
	run.RunTo(2 * time.Second)
	want := session.Lane{{}, {Time: 1020 * time.Millisecond, Value: 1}, {Time: 1040 * time.Millisecond}}
	if got := state.Trace.Lanes[tag.Index(state.Tags.All(), "start")]; !slices.Equal(got, want) {
		t.Errorf("start did %v, want %v", got, want)
	}
}

func TestLessonHidesTheProgramUntilTheEnd(t *testing.T) {
	const secret = "Count arrivals" // a comment of the lost ladder
	s, own := scenario("tank-3")
	lesson := must(session.NewLesson(t.Context(), s, scenarios.Setup{Seed: 1}, own.Controller))
	view := New(lesson)
	for stage := session.Watch; stage <= session.Open; stage++ {
		for lesson.Busy() {
			view.Update(time.Second)
			time.Sleep(time.Millisecond)
		}
		if stage >= session.Compare {
			lesson.RunTo(lesson.State().Now + 5*time.Minute)
			wantWords(t, view, "agrees in all")
		}
		if shown := read(view).says(secret); lesson.Stage != stage || shown != (stage == session.Open) {
			t.Fatalf("at %v the lesson is at %v, and the old program is shown: %v", stage, lesson.Stage, shown)
		}
		if drives := lesson.State().Programs[0].Name; (drives == session.LearnedName) != (stage >= session.Swap) {
			t.Errorf("at %v, %s drives", stage, drives)
		}
		view.Type(Enter)
	}
	wantWords(t, view, "Program lost")
}

func TestAShortRecordingIsFoundOut(t *testing.T) {
	s, own := scenario("tank-2")
	lesson := must(session.NewLesson(t.Context(), s, scenarios.Setup{}, own.Controller))
	view := New(lesson)
	view.Type(Enter)
	lesson.RunTo(22 * time.Second) // before the first full draining
	for view.Type(Enter); lesson.Busy(); time.Sleep(time.Millisecond) {
		view.Update(0)
	}
	view.Type(Enter)
	lesson.RunTo(2 * time.Minute)
	wantWords(t, view, "differs in")
}

func TestScrubberSeeks(t *testing.T) {
	s, own := scenario("tank-2")
	log, _, err := s.Record(t.Context(), own.Controller, scenarios.Options{Duration: 10 * time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	playback := must(session.NewPlayback(log, own))
	view := New(playback)
	end := read(view).at["10:00"]
	view.Press(end, Primary)
	wantWords(t, view, "10:00.000", "catching up")
	view.Move(canvas.Pt(960, end.Y))
	view.Release()
	view.Move(canvas.Pt(0, end.Y))
	if now := playback.State().Now; (now - 5*time.Minute).Abs() > time.Second {
		t.Errorf("the middle of the track is at %v", now)
	}
}

func TestEachFormOfControllerShowsItsState(t *testing.T) {
	s, _ := scenario("tank-1")
	chart := &fsm.Machine{Table: s.Tags(), Scan: s.Scan, Modules: []fsm.Module{{
		Name: "tank", Outputs: []string{"inv", "outv"},
		States: []fsm.State{
			{Name: "Start", Transitions: []fsm.Transition{{To: "Fill", When: fsm.Guard{{}}}}},
			{Name: "Drain", Set: []string{"outv"}, Reset: []string{"inv"}, Transitions: []fsm.Transition{{To: "Fill", When: fsm.Guard{{Off: []string{"LLS"}}}}}},
			{Name: "Fill", Set: []string{"inv"}, Reset: []string{"outv"}, Transitions: []fsm.Transition{{To: "Drain", When: fsm.Guard{{On: []string{"ULS"}}}}}},
		},
	}}}
	for _, c := range []struct {
		run  *session.Run
		at   time.Duration
		want string
	}{
		{must(session.NewRun(s, scenarios.Setup{}, session.Named{Controller: chart})), 5 * time.Second, "Fill → Drain  when ULS"},
		{must(session.NewRun(s, scenarios.Setup{}, session.Named{Controller: chart})), 12 * time.Second, "Drain → Fill  when NOT LLS"},
		{start("tank-2", scenarios.Setup{}), 22 * time.Second, "2 / 3"},
		{start("processing", scenarios.Setup{}), 10 * time.Second, "Enabled by the tokens"},
	} {
		c.run.RunTo(c.at)
		wantWords(t, New(c.run), c.want)
	}
}
