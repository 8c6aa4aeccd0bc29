package monitor_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

var full = flag.Bool("full", false, "run at the sizes that docs/monitor.md reports")

func scaled[T any](quick, long T) T {
	if *full {
		return long
	}
	return quick
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func textLog(text string) *monitor.Log {
	return monitor.NewLog(strings.NewReader(text), "log.csv", iolog.Options{})
}

func learnLog(t testing.TB, options monitor.LearnOptions, logs ...*monitor.Log) *monitor.Model {
	t.Helper()
	learner := monitor.NewLearner(options)
	for _, log := range logs {
		if err := learner.Read(t.Context(), log); err != nil {
			t.Fatal(err)
		}
	}
	m, err := learner.Model(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func checkLog(t testing.TB, m *monitor.Model, options monitor.CheckOptions, log *monitor.Log) *monitor.Checker {
	t.Helper()
	checker, err := monitor.NewChecker(m, options)
	if err == nil {
		err = checker.Read(t.Context(), log)
	}
	if err != nil {
		t.Fatal(err)
	}
	return checker
}

func learn(t testing.TB, text string) *monitor.Model {
	t.Helper()
	return learnLog(t, monitor.LearnOptions{}, textLog(text))
}

func check(t testing.TB, m *monitor.Model, text string) []monitor.Alarm {
	t.Helper()
	return checkLog(t, m, monitor.CheckOptions{}, textLog(text)).Alarms()
}

// verdicts writes each alarm as its kind and symbol, in sorted order.
func verdicts(alarms []monitor.Alarm) []string {
	var lines []string
	for _, a := range alarms {
		lines = append(lines, fmt.Sprint(a.Kind, " ", a.Symbol))
	}
	slices.Sort(lines)
	return lines
}

func wantVerdicts(t *testing.T, alarms []monitor.Alarm, want ...string) {
	t.Helper()
	if got := verdicts(alarms); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("got %q, want %q\n%v", got, want, alarms)
	}
}
