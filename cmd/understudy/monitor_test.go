package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/rack"
)

// monitorModel learns a log, and returns the paths of the model and the log.
func monitorModel(t *testing.T, text string) (model, log string) {
	model, log = filepath.Join(t.TempDir(), "model.json"), filepath.Join(t.TempDir(), "log.csv")
	learn := newRoot()
	learn.SetArgs([]string{"monitor", "learn", log, "-o", model})
	learn.SetOut(io.Discard)
	learn.SetErr(io.Discard)
	if err := errors.Join(os.WriteFile(log, []byte(text), 0o600), learn.Execute()); err != nil {
		t.Fatal(err)
	}
	return model, log
}

// cancelWriter ends a command at its first output.
type cancelWriter struct {
	strings.Builder
	cancel func()
}

func (w *cancelWriter) Write(text []byte) (int, error) {
	w.cancel()
	return w.Builder.Write(text)
}

func TestMonitorFindsAServedPlantStalled(t *testing.T) {
	model, log := monitorModel(t, "time,G-D-S AT %IX0.0\n0,0\n0.1,1\n0.2,0\n0.3,1\n")
	for _, scheme := range linktest.Schemes {
		server := linktest.Serve(t, scheme, rack.New(rack.Layout{Tags: linktest.Table(t, "G-D-S AT %IX0.0")}))
		ctx, cancel := context.WithTimeout(t.Context(), linktest.Patience)
		out, check := cancelWriter{cancel: cancel}, newRoot()
		check.SetArgs([]string{"monitor", "check", model, server.URL(), "--tags", log, "--timeout", "30s", "--stall", "50ms", "--slack", "10ms"})
		check.SetOut(&out)
		check.SetErr(io.Discard)
		if err := check.ExecuteContext(ctx); !errors.Is(err, finding) || !strings.Contains(out.String(), "stall: group G, device D, signal S") {
			t.Errorf("%s: got %v and %q", scheme, err, out.String())
		}
		cancel()
	}
}

// A live source that says nothing is a stall, which Prometheus can see.
func TestMonitorServesCountsWhileItWaits(t *testing.T) {
	model, _ := monitorModel(t, "0,G-D-S,1\n0.1,G-D-S,0\n0.2,G-D-S,1\n")
	silent, feed := io.Pipe()
	printed, out, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = errors.Join(feed.Close(), printed.Close()) })
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	check := newRoot()
	check.SetArgs([]string{"monitor", "check", model, "-", "--json", "--stall", "50ms", "--slack", "10ms", "--reorder", "10ms", "--metrics", "0"})
	check.SetIn(silent)
	check.SetOut(out)
	check.SetErr(out)
	done := make(chan error, 1)
	go func() { done <- errors.Join(check.ExecuteContext(ctx), out.Close()) }()

	lines := bufio.NewReader(printed)
	notice, _ := lines.ReadString('\n')
	if alarm, _ := lines.ReadString('\n'); !strings.Contains(alarm, `"kind":"stall","group":"G","device":"D"`) {
		t.Fatalf("got %q and %q", notice, alarm)
	}
	response, err := http.Get(strings.TrimSpace(strings.TrimPrefix(notice, "Counts are at ")))
	if err != nil {
		t.Fatal(err)
	}
	counts, err := io.ReadAll(response.Body)
	if err = errors.Join(err, response.Body.Close()); err != nil || !strings.Contains(string(counts), `understudy_monitor_stalled{group="G"} 1`) {
		t.Errorf("got %v and\n%s", err, counts)
	}
	if interrupt(); !errors.Is(<-done, finding) {
		t.Error("an interrupted check that raised an alarm did not end with a finding")
	}
}
