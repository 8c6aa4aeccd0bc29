package monitor_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

// respell writes each record of a script again.
func respell(log string, spell func(at time.Time, symbol string, value int) string) string {
	var out strings.Builder
	for line := range strings.Lines(log) {
		fields := strings.Split(strings.TrimSpace(line), ",")
		at := time.Date(2026, 12, 31, 23, 59, 30, 250e6, time.UTC).Add(must(time.ParseDuration(fields[0] + "s")))
		out.WriteString(spell(at, fields[1], int(fields[2][0]-'0')))
	}
	return out.String()
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(io.WriteString(w, text))
	must(0, w.Close())
	return out.String()
}

func TestSpellingsOfTheLongForm(t *testing.T) {
	plain := script(cycles(4))
	stamped := func(layout, rest string) string {
		return respell(plain, func(at time.Time, symbol string, value int) string {
			return at.Format(layout) + fmt.Sprintf(rest, symbol, value)
		})
	}
	for name, log := range map[string]string{
		"header and title":          "Line 3 export\n\nTime stamp,Symbol name,Status\n" + plain,
		"dates":                     stamped("2006-01-02 15:04:05.000", ",%s,%d\n"),
		"slashes":                   stamped("2006/01/02 15:04:05.00", ",%s,%d\n"),
		"zones":                     stamped("2006-01-02T15:04:05.000000-07:00", ",%s,%d\n"),
		"UTC":                       stamped(time.RFC3339Nano, ",%s,%d\n"),
		"past midnight":             stamped("15:04:05.00", "\t%s\t%d\n"),
		"decimal commas":            stamped("2006-01-02 15:04:05,000", ";%s;%d,0\r\n"),
		"quoted and padded":         stamped(`"15:04:05.00"`, `, "%s" , %d `+"\n"),
		"Unix milliseconds":         respell(plain, func(at time.Time, s string, v int) string { return fmt.Sprintf("%d,%s,%d\n", at.UnixMilli(), s, v) }),
		"words":                     strings.NewReplacer(",1\n", ",ON\n", ",0\n", ",False\n").Replace(plain),
		"exponents, last separator": strings.NewReplacer(",1\n", ",1.0E+00,\r\n", ",0\n", ",0.0E+00,\r\n").Replace(plain),
		"blanks, comments":          strings.ReplaceAll(plain, "\n", "\n,,\n# note, with, commas\n"),
		"no last line end":          strings.TrimSpace(plain),
		"byte-order mark":           "\ufeff" + plain,
		"UTF-16":                    must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)),
		"gzip":                      gzipped(plain),
	} {
		t.Run(name, func(t *testing.T) {
			byByte := monitor.NewLog(iotest.OneByteReader(strings.NewReader(log)), name, iolog.Options{})
			for _, got := range []*monitor.Model{learn(t, log), learnLog(t, monitor.LearnOptions{}, byByte)} {
				if diff := cmp.Diff(learn(t, plain), got); diff != "" {
					t.Error(diff)
				}
			}
		})
	}
}

func TestAlarmTimesAreWrittenAsTheLogsAre(t *testing.T) {
	m, log := learn(t, script(cycles(3))), script(cycle, altered("2 P-low+", "12 P-low+"))
	for layout, want := range map[string]string{
		"2006-01-02 15:04:05.000": "2027-01-01 00:00:04.250",
		"15:04:05.00":             "00:00:04.250",
		time.RFC3339Nano:          "2027-01-01T00:00:04.250Z",
	} {
		alarms := check(t, m, respell(log, func(at time.Time, s string, v int) string { return fmt.Sprintf("%s,%s,%d\n", at.Format(layout), s, v) }))
		if len(alarms) != 1 || alarms[0].Time != want {
			t.Errorf("want an alarm at %s, got %v", want, alarms)
		}
	}
}

func TestOdditiesAreCountedAndRaiseNothing(t *testing.T) {
	m, sound := learn(t, script(cycles(10))), script("1000", cycles(10))
	const middle = "1085.000,G-P-go,1\n"
	after := func(line string) string { return strings.Replace(sound, middle, middle+line+"\n", 1) }
	for name, c := range map[string]struct {
		log  string
		want monitor.Counts
	}{
		"unknown":      {after("1085.0,H-P-go,1"), monitor.Counts{Unknown: 1, UnknownSymbols: []string{"H-P-go"}}},
		"repeated":     {after("1085.5,G-P-go,1"), monitor.Counts{Repeated: 1}},
		"a number":     {after("1085.5,G-P-go,-3.5e2"), monitor.Counts{NotBinary: 1}},
		"out of order": {strings.Replace(after("1085.000,G-P-go,1"), middle+middle+"1086.000,G-P-top,0\n", "1086.000,G-P-top,0\n"+middle, 1), monitor.Counts{OutOfOrder: 1}},
		"far ahead":    {after("99999.0,G-P-go,0"), monitor.Counts{Stray: 1}},
		"far behind":   {after("3.0,G-P-go,0"), monitor.Counts{Stray: 1}},
		"clock reset":  {sound + script("P-low+ 1 P-go- 1 P-low-"), monitor.Counts{Gaps: 1}},
		"torn":         {sound + "1165.000,G-P-g", monitor.Counts{Torn: 1}},
		"torn gzip":    {strings.TrimSuffix(gzipped(sound), gzipped(sound)[len(gzipped(sound))-4:]), monitor.Counts{Torn: 1}},
		"bad time":     {after("noon,G-P-go,0"), monitor.Counts{Malformed: 1, FirstMalformed: `log.csv:52: "noon" is not a time like those before it`}},
		"bad value":    {after("1085.5,G-P-go,maybe"), monitor.Counts{Malformed: 1, FirstMalformed: `log.csv:52: the value "maybe" is not 0, 1, ON, OFF, TRUE or FALSE`}},
		"endless line": {after(strings.Repeat("x", 200_000)), monitor.Counts{Malformed: 1, FirstMalformed: "log.csv:52: the line is longer than 65536 bytes"}},
	} {
		t.Run(name, func(t *testing.T) {
			checker := checkLog(t, m, monitor.CheckOptions{}, textLog(c.log))
			wantVerdicts(t, checker.Alarms())
			got := checker.Counts()
			got.Records = 0
			if diff := cmp.Diff(c.want, got); diff != "" || len(got.Warnings()) != 1 {
				t.Error(diff, got.Warnings())
			}
		})
	}
}

func TestUnusableLogs(t *testing.T) {
	m := learn(t, script(cycles(3)))
	for log, want := range map[string]string{
		"":                             "empty",
		"time,symbol,value\n":          "in the long form",
		"1.0,H-P-go,1\n":               `none of its symbols, such as "H-P-go"`,
		"time,a AT %IX0.0\n0,0\n1,7\n": "log.csv:3",
		"1,G-P-go,1\n" + strings.Repeat("x\n", 2000): "log.csv:1001",
	} {
		checker := must(monitor.NewChecker(m, monitor.CheckOptions{}))
		if err := checker.Read(t.Context(), textLog(log)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", log, err, want)
		}
	}
}

func TestNothingIsLearnedAcrossAGap(t *testing.T) {
	m := learn(t, "time,a AT %IX0.0,n AT %IW1,b AT %QX0.0\n0,0,5,0\n1,1,6,1\n# gap\n500,0,7,1\n501,0,8,0\n503,1,8,0\n")
	var got []string
	for _, d := range m.Groups[0].Devices {
		for _, step := range d.Transitions {
			got = append(got, fmt.Sprint(step.From, " ", step.To, " ", step.Times[0].Max))
		}
	}
	if want := []string{"a_ON b_ON 0", "b_OFF a_ON 2"}; !cmp.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// follow runs a checker on a pipe, in a bubble whose clock is simulated.
func follow(t *testing.T, feed func(w io.Writer, alarms func() []monitor.Alarm)) {
	m := learn(t, script(cycles(5)))
	synctest.Test(t, func(t *testing.T) {
		raised := make(chan monitor.Alarm, 10)
		checker := must(monitor.NewChecker(m, monitor.CheckOptions{Raised: func(a monitor.Alarm) { raised <- a }}))
		r, w := io.Pipe()
		ctx, cancel := context.WithCancel(t.Context())
		done := make(chan error)
		go func() { done <- checker.Follow(ctx, monitor.NewLog(r, "pipe", iolog.Options{})) }()
		feed(w, func() (alarms []monitor.Alarm) {
			for synctest.Wait(); len(raised) > 0; {
				alarms = append(alarms, <-raised)
			}
			return alarms
		})
		cancel()
		must(0, <-done)
		must(0, w.Close())
	})
}

func TestLiveStallIsRaisedWhenNothingArrives(t *testing.T) {
	follow(t, func(w io.Writer, alarms func() []monitor.Alarm) {
		fmt.Fprint(w, script(cycle, "5 P-go+ 1 P-top-"))
		time.Sleep(179 * time.Second)
		wantVerdicts(t, alarms())
		time.Sleep(2 * time.Second)
		wantVerdicts(t, alarms(), "stall G-P-low")
		time.Sleep(10 * time.Minute)
		wantVerdicts(t, alarms())
	})
}

func TestLiveStallIsRaisedWhenNothingEverArrived(t *testing.T) {
	follow(t, func(_ io.Writer, alarms func() []monitor.Alarm) {
		time.Sleep(181 * time.Second)
		wantVerdicts(t, alarms(), "stall G-P-go")
	})
}

func TestLiveAlarmDoesNotWaitForTheNextRecord(t *testing.T) {
	follow(t, func(w io.Writer, alarms func() []monitor.Alarm) {
		fmt.Fprint(w, script(cycle, "5 P-go+ 3 P-low+"))
		time.Sleep(monitor.DefaultSettle + time.Second)
		wantVerdicts(t, alarms(), "transition G-P-top")
	})
}

func FuzzLog(f *testing.F) {
	f.Add(script(cycles(2), altered("P-top-", "")))
	f.Add(script(cycle, "P-low+ 400 E-go+ 0.01 P-top- -90 P-go+ 1 P-go-"))
	f.Add("time;symbol;value\n2026-03-02T06:00:00,5+01:00;\"G-P-go\";ON\n2026-03-02T06:00:01Z;x.y;0\n")
	f.Add("23:59:59.9\ta_b\t1\n00:00:01\ta_b\t0\n00:00:02\ta_c\t1\n")
	f.Add("time,a AT %IX0.0,G-P-go AT %QX0.0\n0,0,0\n1,1,1\n# gap\n5,0,0\n")
	m := learn(f, script(cycles(3)))
	f.Fuzz(func(t *testing.T, log string) {
		_ = must(monitor.NewChecker(m, monitor.CheckOptions{})).Read(t.Context(), textLog(log))
		learner := monitor.NewLearner(monitor.LearnOptions{})
		if learner.Read(t.Context(), textLog(log)) != nil {
			return
		}
		if learned, err := learner.Model(t.Context()); err == nil {
			if diff := cmp.Diff(written(learned), written(must(readModel(written(learned))))); diff != "" {
				t.Error(diff)
			}
		}
	})
}
