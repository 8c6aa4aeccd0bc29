package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/control"
	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/modbus"
	"github.com/understudy-plc/understudy/tag"
)

// filling returns the arguments with which control keeps the inlet open, and
// leaves the outlet open when it ends.
func filling(t *testing.T, url string, more ...string) []string {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"fill.st":   "PROGRAM fill VAR inv AT %QX0.0 : BOOL; outv AT %QX0.1 : BOOL; END_VAR inv := TRUE; outv := FALSE; END_PROGRAM",
		"tags.yaml": "outputs: [inv AT %QX0.0, {name: outv, address: '%QX0.1', safe: 1}]",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return slices.Concat([]string{"control", filepath.Join(folder, "fill.st"), url, "--tags", filepath.Join(folder, "tags.yaml")}, patient, more)
}

func awaitOutputs(t *testing.T, s served, want ...tag.Value) {
	t.Helper()
	linktest.Eventually(t, "the outputs change", func() bool { return slices.Equal(outputsAt(t, s.url), want) })
}

func TestControlAfterALostLink(t *testing.T) {
	overEachProtocol(t, func(t *testing.T, scheme string) {
		plant := startServe(t, scheme, quickTank)
		cable := linktest.NewCable(t, plant.url)
		for _, mishap := range []func(){cable.Cut, cable.Stall} {
			p := startCommand(t, filling(t, cable.URL(), "--timeout", "3s")...)
			awaitOutputs(t, plant, 1, 0)
			mishap()
			p.await("the link is lost")
			awaitOutputs(t, plant, 1, 0) // an actuator keeps its value
			cable.Plug(plant.url)
			if status := p.status(); status != int(finding) || firstResult[controlResult](p).Reason != control.LinkLost {
				t.Fatalf("exit status %d", status)
			}
			awaitOutputs(t, plant, 0, 1)
		}

		p := startCommand(t, filling(t, cable.URL(), "--resume")...)
		awaitOutputs(t, plant, 1, 0)
		plant.signal(os.Kill)
		p.await("the link is lost")
		restarted := startServe(t, scheme, quickTank)
		cable.Plug(restarted.url)
		p.await("control resumes")
		linktest.Eventually(t, "the plant has run under control", func() bool { return slices.Contains(outputChanges(restarted.log), "[1 0]") })
		p.await("the link is back, and the outputs are at their safe values")

		cable.Cut()
		linktest.Eventually(t, "it notices", func() bool { return strings.Count(p.stderr.String(), "the link is lost") == 2 })
		if status := p.signal(os.Interrupt); status != int(finding) || firstResult[controlResult](p).Safe {
			t.Errorf("exit status %d with the inlet left open", status)
		}
	})
}

func TestControlStopsWhereTheLearnerNeverWas(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	log, model := filepath.Join(folder, "log.csv"), filepath.Join(folder, "model.json")
	for _, args := range [][]string{{"run", quickTank, "--log", log}, {"learn", log, "-o", model}} {
		if startCommand(t, args...).status() != 0 {
			t.Fatal(args)
		}
	}
	// No sound tank is full and empty at once.
	plant := startServe(t, modbus.Scheme, quickTank, "--fault", "LLS:stuck-off")
	p := startCommand(t, append([]string{"control", model, plant.url, "--on-unknown", "stop"}, patient...)...)
	status := p.status()
	if result := firstResult[controlResult](p); status != int(finding) || result.Reason != control.Unknown || !strings.Contains(result.Cause, "LLS=0") {
		t.Errorf("exit status %d", status)
	}
	awaitOutputs(t, plant, 0, 0)
}

func TestAWatchdogOutlivesAKilledController(t *testing.T) {
	overEachProtocol(t, func(t *testing.T, scheme string) {
		plant := startServe(t, scheme, quickTank, "--watchdog", "500ms")
		p := startCommand(t, filling(t, plant.url)...)
		awaitOutputs(t, plant, 1, 0)
		p.signal(os.Kill)
		awaitOutputs(t, plant, 0, 0)
		plant.await("the watchdog has switched everything off")
	})
}

func TestARecordingOutlivesARestartAndAKill(t *testing.T) {
	overEachProtocol(t, func(t *testing.T, scheme string) {
		first, log := startServe(t, scheme, quickTank, "--controller", "reference"), filepath.Join(t.TempDir(), "log.csv")
		cable := linktest.NewCable(t, first.url)
		recorder := startCommand(t, "record", cable.URL(), "--log", log, "--gap-after", "60s", "--timeout", "60s")
		linktest.Eventually(t, "the log has a cycle", func() bool { return len(outputChanges(log)) > 2 })
		first.signal(os.Kill)
		recorder.await("a gap starts")

		// Nothing changes in the second plant, and still the log keeps up.
		cable.Plug(startServe(t, scheme, quickTank).url)
		quiet := func() time.Duration {
			if parts := (&tag.Recording{Rows: rowsOf(log)}).Segments(); len(parts) == 2 {
				return parts[1].Span()
			}
			return 0
		}
		linktest.Eventually(t, "the log goes on after the gap", func() bool { return quiet() > 2*time.Second })
		recorder.signal(os.Kill)
		rec, err := iolog.ReadFile(log, iolog.Options{Warn: func(torn string) { t.Error(torn) }})
		if err != nil || quiet() <= 2*time.Second || len(rec.Segments()[1].Rows) != 2 {
			t.Errorf("%v: %v", err, rec)
		}
	})
}

func TestARecordingOutlivesAFullDisk(t *testing.T) {
	t.Parallel()
	sh := testenv.Tool(t, "sh")
	plant, log := startServe(t, modbus.Scheme, quickTank, "--controller", "reference", "--speed", "5"), filepath.Join(t.TempDir(), "log.csv")
	recorder := launch(t, sh, "-c", `ulimit -f 1 && exec understudy record "$0" --log "$1" --timeout 60s`, plant.url, log)
	recorder.await("the log is whole up to there")
	rec, err := iolog.ReadFile(log, iolog.Options{Warn: func(torn string) { t.Error(torn) }})
	if status := recorder.status(); status != int(wrongCall) || err != nil || len(rec.Rows) < 10 {
		t.Errorf("exit status %d, %v", status, err)
	}
}
