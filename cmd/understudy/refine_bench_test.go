package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/understudy-plc/understudy/runtime/opcua"
)

// The rehearsal for a PLC on a bench. What is learned in real time depends on
// the load of the machine, so package testbed tests that on a clock of its own.
func TestRefineOnABench(t *testing.T) {
	dir := t.TempDir()
	tags, model := filepath.Join(dir, "tags.yaml"), filepath.Join(dir, "model.json")
	bench := startServe(t, opcua.Scheme, "--controller", "../../assets/tank-c1.xml")
	if status := startCommand(t, "browse", bench.url, "-o", tags, "--timeout", "20s").status(); status != 0 {
		t.Fatalf("browse ended with %d", status)
	}
	refine := startCommand(t, "refine", "--against", bench.url, "--tags", tags, "--write-inputs", "-o", model,
		"--settle", "1s", "--budget", "4s", "--link-timeout", "20s")
	if status := refine.status(); status != int(undecided) && status != int(finding) {
		t.Fatalf("refine ended with %d", status)
	}
	if _, err := os.Stat(model); err != nil {
		t.Error(err)
	}
	if rows := rowsOf(filepath.Join(dir, "model.runs", "bench.csv")); len(rows) < 3 {
		t.Errorf("the log has %d rows", len(rows))
	}
}
