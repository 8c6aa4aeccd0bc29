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
)

// A live source that says nothing is a stall, which Prometheus can see.
func TestMonitorServesCountsWhileItWaits(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	learn := newRoot()
	learn.SetArgs([]string{"monitor", "learn", "-", "-o", model})
	learn.SetIn(strings.NewReader("0,G-D-S,1\n0.1,G-D-S,0\n0.2,G-D-S,1\n"))
	learn.SetOut(io.Discard)
	learn.SetErr(io.Discard)
	if err := learn.Execute(); err != nil {
		t.Fatal(err)
	}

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
