package console

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// fakeScreen keeps the last page.
type fakeScreen struct {
	columns, rows int
	keys          chan byte
	page          []string
}

func (s *fakeScreen) Size() (int, int)          { return s.columns, s.rows }
func (s *fakeScreen) Keys() <-chan byte         { return s.keys }
func (s *fakeScreen) Show(lines []string) error { s.page = lines; return nil }
func (s *fakeScreen) String() string            { return strings.Join(s.page, "\n") }

func typed(keys string) *fakeScreen {
	s := &fakeScreen{columns: 80, rows: 24, keys: make(chan byte, 64)}
	for _, key := range []byte(keys) {
		s.keys <- key
	}
	return s
}

// watch runs a scenario on a screen, or unwatched on none, and times it by a fake clock.
func watch(t *testing.T, name string, duration time.Duration, screen *fakeScreen, faults ...plant.Fault) (outcome scenarios.Outcome, took time.Duration, err error) {
	t.Helper()
	s, err := scenarios.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	c, err := s.Reference(load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		opts := scenarios.Options{Setup: scenarios.Setup{Seed: 1, Faults: faults}, Duration: duration}
		if screen != nil {
			opts.Watch = func(rig *scenarios.Rig) scan.Observer {
				if screen.keys != nil { // a channel must belong to the fake clock's bubble
					keys := make(chan byte, cap(screen.keys))
					for len(screen.keys) > 0 {
						keys <- <-screen.keys
					}
					screen.keys = keys
				}
				return Live(ctx, screen, rig, duration, false)
			}
		}
		start := time.Now()
		outcome, err = s.Run(ctx, c, opts)
		took = time.Since(start)
	})
	return outcome, took, err
}

func TestKeysSetThePace(t *testing.T) {
	for _, c := range []struct {
		keys  string
		took  time.Duration
		scans int64
		err   error
	}{
		{"", 8 * time.Second, 401, nil},
		{"++", 2 * time.Second, 401, nil},
		{"-x", 16 * time.Second, 401, nil},
		{"  ", 8 * time.Second, 401, nil},
		{" ", time.Minute, 1, context.DeadlineExceeded},
		{"sssq", 0, 4, ErrQuit},
		{" \x03", 0, 1, context.Canceled},
	} {
		outcome, took, err := watch(t, "tank-1", 8*time.Second, typed(c.keys))
		if !errors.Is(err, c.err) || outcome.Scans != c.scans || (took-c.took).Abs() > 50*time.Millisecond {
			t.Errorf("keys %q: %d scans in %v, then %v; want %d in %v, then %v", c.keys, outcome.Scans, took, err, c.scans, c.took, c.err)
		}
	}
}

func TestPageShowsTagsAndTrouble(t *testing.T) {
	screen := typed("")
	if _, _, err := watch(t, "tank-1", 12200*time.Millisecond, screen, plant.Fault{Tag: "ULS", Kind: plant.StuckOff}); err != nil {
		t.Fatal(err)
	}
	// At 9 gallons a second, MLS is covered after 5.56 s: in the 23rd quarter of a second.
	for _, want := range []string{
		" s of 12.2 s", "! ULS     0", "● MLS     1", "○ outv    0",
		" " + strings.Repeat("_", 22) + "▄" + strings.Repeat("▇", 26), "] 100%", "level 100 gal",
		"Faults: ULS:stuck-off", "Incidents (1): 11.120 s: overflow at tank",
	} {
		if !strings.Contains(screen.String(), want) {
			t.Errorf("no %q in\n%s", want, screen)
		}
	}
}

func TestEveryScenarioFitsAndRunsTheSame(t *testing.T) {
	for _, name := range scenarios.Names() {
		want, _, _ := watch(t, name, 6*time.Second, nil)
		for _, size := range [][2]int{{80, 24}, {500, 90}, {30, 8}, {1, 1}} {
			screen := &fakeScreen{columns: size[0], rows: size[1]}
			if got, _, err := watch(t, name, 6*time.Second, screen); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s: watched, it gives %+v and %v; want %+v", name, got, err, want)
			}
			for _, text := range screen.page {
				if len(screen.page) > screen.rows || utf8.RuneCountInString(text) >= screen.columns {
					t.Fatalf("%s does not fit %v:\n%s", name, size, screen)
				}
			}
			if cut := strings.Contains(screen.String(), "…"); cut && screen.columns >= 80 {
				t.Errorf("%s loses tags at %v:\n%s", name, size, screen)
			}
		}
	}
}

func TestShortPulseShows(t *testing.T) {
	h := newHistory(1)
	for i, ms := range []int{0, 300, 310, 900} {
		h.add(time.Duration(ms)*time.Millisecond, tag.Image{In: []tag.Value{tag.Bool(i == 1)}})
	}
	if got, want := h.trace(0, 5), " _▄__"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestControlCharactersStayOffTheTerminal(t *testing.T) {
	if got, want := (line{{"a\x1b[2J\nb", bold}}).render(6, true), "\x1b[1ma?[2J?\x1b[0m"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
