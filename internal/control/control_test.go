package control_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/understudy-plc/understudy/internal/control"
	"github.com/understudy-plc/understudy/tag"
)

const period = 10 * time.Millisecond

// machine is a link with an input that flips each 100 ms, a pump that is safe
// when off and a brake that is safe when on. Its trouble lasts from 1 s to 3 s.
type machine struct {
	trouble   string
	start     time.Time
	connected bool
	refused   bool // the last write
	out       []tag.Value
	history   []string // of what it was written, without repeats
}

func newMachine(trouble string) *machine {
	return &machine{trouble: trouble, start: time.Now(), connected: true, out: make([]tag.Value, 2)}
}

func (m *machine) has(trouble string) bool {
	age := time.Since(m.start)
	return strings.HasPrefix(m.trouble, trouble) && age >= time.Second && (age < 3*time.Second || strings.HasSuffix(m.trouble, "for good"))
}

func (m *machine) Tags() tag.Table {
	return tag.Table{Inputs: []tag.Tag{{Name: "beat"}}, Outputs: []tag.Tag{{Name: "pump"}, {Name: "brake"}}}
}
func (m *machine) Connected() bool             { return m.connected }
func (m *machine) Safe() []tag.Value           { return []tag.Value{0, 1} }
func (m *machine) Heartbeats() []time.Duration { return []time.Duration{500 * time.Millisecond} }

func (m *machine) Read(_ context.Context, image tag.Image) error {
	switch m.connected = !m.has("cut"); {
	case !m.connected:
		return errors.New("no answer")
	case m.has("bad") || m.refused && m.has("gateway"):
		return errors.New("bad quality")
	case m.has("slow"):
		time.Sleep(period * 3 / 2)
	case m.has("asleep"):
		time.Sleep(2 * time.Second)
	case m.has("rival"):
		m.out[0] = 0
	}
	if copy(image.Out, m.out); !m.has("frozen") {
		image.In[0] = tag.Value(time.Since(m.start) / (100 * time.Millisecond) % 2)
	}
	return nil
}

func (m *machine) Write(_ context.Context, out []tag.Value) error {
	m.connected = !m.has("cut")
	if m.refused = !m.connected || m.has("locked") || m.has("gateway"); m.refused {
		return errors.New("not written")
	}
	copy(m.out, out)
	m.history = slices.Compact(append(m.history, fmt.Sprint(out)))
	return nil
}

// pumping runs the pump, and notes the longest time between two scans.
type pumping struct {
	machine    *machine
	last, jump time.Duration
}

func (p *pumping) Scan(now time.Duration, image tag.Image) error {
	if p.machine.has("panic") {
		panic("a bug")
	}
	p.last, p.jump = now, max(p.jump, now-p.last)
	image.Out[0], image.Out[1] = 1, 0
	return nil
}

func TestEveryEndIsSafeOrSaysThatItIsNot(t *testing.T) {
	const once, twice, left = "[[1 0] [0 1]]", "[[1 0] [0 1] [1 0] [0 1]]", "[[1 0]]"
	for _, test := range []struct {
		trouble string
		resume  bool
		reason  control.Reason
		history string
		ends    time.Duration // to the second
		told    string
	}{
		{"", false, control.Finished, once, 5, "the time is up"},
		{"signal", false, control.Interrupted, once, 2, "interrupted"},
		{"bad", false, control.BadInputs, once, 1, "bad quality"},
		{"frozen", false, control.StaleInputs, once, 1, `heartbeat "beat"`},
		{"asleep", false, control.StaleInputs, once, 3, "held up"},
		{"slow", true, control.Overruns, once, 1, "10 scans in a row"},
		{"panic", true, control.Fault, once, 1, "a bug"},
		{"cut", false, control.LinkLost, once, 3, "the link is back"},
		{"cut", true, control.Finished, twice, 5, "control resumes"},
		{"bad", true, control.Finished, twice, 5, "control resumes"},
		{"frozen", true, control.Finished, twice, 5, "control resumes"},
		{"bad for good", true, control.BadInputs, once, 5, "safe values"},
		{"cut for good", true, control.LinkLost, left, 5, "NOT WRITTEN"},
		{"gateway", false, control.BadInputs, once, 3, "the link is back"},
		{"gateway", true, control.Finished, twice, 5, "control resumes"},
		{"locked", true, control.Refused, left, 1, "NOT WRITTEN"},
		{"rival", false, control.Finished, once, 5, "is the old PLC still running?"},
	} {
		t.Run(fmt.Sprint(test.trouble, test.resume), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, signal := context.WithCancel(t.Context())
				defer signal()
				if test.trouble == "signal" {
					time.AfterFunc(2*time.Second, signal)
				}
				m, told, gaps, last := newMachine(test.trouble), "", 0, -period
				controller := &pumping{machine: m}
				result := control.Run(ctx, m, controller, control.Options{
					Period: period, Duration: 5 * time.Second, Resume: test.resume,
					Tell: func(_ time.Duration, message string) { told += message + "\n" },
					Observe: func(row tag.Row) {
						if gaps += int(tag.Bool(row.AfterGap)); row.Time <= last || (row.Time-time.Since(m.start)).Abs() > 3*period {
							t.Errorf("a row of %v follows one of %v, at %v", row.Time, last, time.Since(m.start))
						}
						last = row.Time
					},
				})
				if result.Reason != test.reason || result.Safe != (test.history != left) || fmt.Sprint(m.history) != test.history ||
					time.Since(m.start)/time.Second != test.ends || !strings.Contains(told, test.told) {
					t.Errorf("%+v after %v, having written %v and told:\n%s", result, time.Since(m.start), m.history, told)
				}
				if gaps != result.Resumes || controller.jump > 2*period {
					t.Errorf("%d gaps, and the controller's time jumped by %v", gaps, controller.jump)
				}
			})
		})
	}
}

// echo copies its input to its output, and is surprised by a 3.
type echo struct {
	seen      []tag.Value
	surprises int
}

func (e *echo) Scan(_ time.Duration, image tag.Image) error {
	if image.In[0] == 3 && e.seen[len(e.seen)-1] != 3 {
		e.surprises++
	}
	e.seen, image.Out[0] = append(e.seen, image.In[0]), image.In[0]
	return nil
}

func TestPoliciesForTheUnknown(t *testing.T) {
	for policy, want := range map[control.Policy]string{
		control.Continue: "[1 2 2 1 3 3 4 2] scanned [1 2 2 1 3 3 4 2], met 3, told 2",
		control.Hold:     "[1 1 1 1 1 1 4 4] scanned [1 1 3 3 4], met 3, told 2",
		control.Stop:     "[1] scanned [1], met 1, told 0",
	} {
		e, told := &echo{}, 0
		guard := control.Guard{
			Controller: e, Policy: policy,
			Unseen:    func(in []tag.Value) string { return map[tag.Value]string{2: "a two"}[in[0]] },
			Surprises: func() int { return e.surprises },
			Tell:      func(time.Duration, string) { told++ },
		}
		var written []tag.Value
		out := []tag.Value{0}
		for _, in := range []tag.Value{1, 2, 2, 1, 3, 3, 4, 2} {
			image := tag.Image{In: []tag.Value{in}, Out: out}
			if guard.Scan(0, image) != nil {
				break
			}
			written = append(written, image.Out[0])
		}
		if got := fmt.Sprintf("%v scanned %v, met %d, told %d", written, e.seen, guard.Met, told); got != want {
			t.Errorf("%s: wrote %s", policy, got)
		}
	}
}

func TestAWriteThatLayInTheDeviceDoesNotOutlastTheSafeValues(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := &straggling{machine: newMachine("cut")}
		if result := control.Run(t.Context(), m, &pumping{machine: m.machine}, control.Options{Period: period}); !result.Safe || !m.came || !slices.Equal(m.out, m.Safe()) {
			t.Errorf("%+v, and the outputs are %v", result, m.out)
		}
	})
}

// straggling starts the pump again just after its first safe values.
type straggling struct {
	*machine
	came bool
}

func (m *straggling) Write(ctx context.Context, out []tag.Value) error {
	err := m.machine.Write(ctx, out)
	if err == nil && !m.came && slices.Equal(out, m.Safe()) {
		m.came, m.out[0] = true, 1
	}
	return err
}

func TestAHoldKeepsWhatIsInForce(t *testing.T) {
	for name, test := range map[string]struct {
		outputs     []tag.Value
		unknownFrom time.Duration
		history     string
	}{
		"from power-up": {nil, 0, "[[0 1]]"},
		"at a takeover": {[]tag.Value{1, 1}, 0, "[[1 1] [0 1]]"},
		"at a resume":   {nil, 2 * time.Second, "[[1 0] [0 1]]"},
	} {
		synctest.Test(t, func(t *testing.T) {
			m := newMachine("cut")
			guard := &control.Guard{Controller: &pumping{machine: m}, Policy: control.Hold, Unseen: func([]tag.Value) string {
				return map[bool]string{true: "a flood"}[time.Since(m.start) >= test.unknownFrom]
			}}
			result := control.Run(t.Context(), m, guard, control.Options{Period: period, Duration: 5 * time.Second, Resume: true, Outputs: test.outputs})
			if result.Resumes != 1 || fmt.Sprint(m.history) != test.history {
				t.Errorf("%s: %+v, having written %v", name, result, m.history)
			}
		})
	}
}

func TestAStalledDiskHoldsUpNoScan(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m, logged := newMachine(""), &tag.Recording{}
		observe, finish := control.Aside(func(row tag.Row) {
			if logged.Append(row); len(logged.Rows) == 1 {
				time.Sleep(time.Minute)
			}
			if want := tag.Value(row.Time / (100 * time.Millisecond) % 2); row.In[0] != want {
				t.Errorf("the row of %v has been written over", row.Time)
			}
		})
		result := control.Run(t.Context(), m, &pumping{machine: m}, control.Options{Period: period, Duration: 70 * time.Second, Observe: observe})
		finish()
		if parts := logged.Segments(); !result.Sound() || result.Overruns > 0 || len(parts) != 2 || parts[1].Span() < 9*time.Second {
			t.Errorf("%+v, and the log has %d parts", result, len(parts))
		}
	})
}

func ExampleRun() {
	link := newMachine("") // in earnest, from link.Open with Drive: tag.Output
	result := control.Run(context.Background(), link, &pumping{machine: link}, control.Options{
		Period: time.Second, Duration: 50 * time.Millisecond, StaleAfter: time.Minute,
	})
	fmt.Println(result.Safe, link.out)
	// Output: true [0 1]
}
