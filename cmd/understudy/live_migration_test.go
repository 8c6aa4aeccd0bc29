package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/control"
	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/tag"
)

const (
	quickTank = "testdata/quick-tank.yaml"

	// briefly is shorter than any state of that tank. A tap that is blind for
	// longer marks a gap, so a busy machine loses time and never a pulse.
	briefly = "50ms"
)

// outputChanges lists a log's outputs, without repeats.
func outputChanges(path string) (changes []string) {
	for _, row := range rowsOf(path) {
		changes = append(changes, fmt.Sprint(row.Out))
	}
	return slices.Compact(changes)
}

// learnFrom records a served tank until what is learned matches its reference.
func learnFrom(t *testing.T, url, tags string) (model string) {
	folder := t.TempDir()
	model = filepath.Join(folder, "model.json")
	var logs []string
	for deadline := time.Now().Add(2 * linktest.Patience); time.Now().Before(deadline); {
		logs = append(logs, filepath.Join(folder, fmt.Sprint(len(logs), ".csv")))
		if startCommand(t, "record", url, "--tags", tags, "--duration", "5s", "--gap-after", briefly, "--log", logs[len(logs)-1], "--timeout", "60s").status() != 0 {
			t.Fatal("record failed")
		}
		if startCommand(t, append([]string{"learn", "-o", model}, logs...)...).status() == 0 && startCommand(t, "compare", quickTank, model).status() == 0 {
			return model
		}
	}
	t.Fatal("no recording gave the tank's program")
	return ""
}

func TestMigrationFromTapToTakeover(t *testing.T) {
	overEachProtocol(t, func(t *testing.T, scheme string) {
		tags := filepath.Join(t.TempDir(), "tags.yaml")
		legacy := startServe(t, scheme, quickTank, "--controller", "reference", "--write-tags", tags)
		model := learnFrom(t, legacy.url, tags)

		linktest.Eventually(t, "the shadow has seen a cycle", func() bool {
			p := startCommand(t, "shadow", model, legacy.url, "--duration", "2s", "--tolerance", briefly, "--timeout", "60s")
			status := p.status()
			result := firstResult[shadowResult](p)
			if result.Disagreements > 0 {
				t.Fatal("the learned model disagrees")
			}
			return status == 0 && result.Changes >= 4
		})
		if strings.Contains(legacy.stderr.String(), "has written") {
			t.Fatal("record or shadow has written")
		}

		understudy := startCommand(t, append([]string{"control", model, legacy.url, "--after-shadow", "400ms", "--tolerance", briefly}, patient...)...)
		legacy.await("the controller has stopped")
		before := len(outputChanges(legacy.log))
		linktest.Eventually(t, "the model has run three cycles", func() bool { return len(outputChanges(legacy.log)) >= before+8 })
		status := understudy.signal(syscall.SIGTERM)
		if result := firstResult[controlResult](understudy); status != 0 || result.Reason != control.Interrupted || result.Shadow.Agreeing < tag.Seconds(400*time.Millisecond) {
			t.Fatalf("control ended with %d", status)
		}

		// One valve or the other is open in turn, right through the takeover.
		linktest.Eventually(t, "the valves are shut", func() bool { return slices.Contains(outputChanges(legacy.log), "[0 0]") })
		changes := outputChanges(legacy.log)
		for i, outputs := range changes[:len(changes)-1] {
			if outputs != []string{"[1 0]", "[0 1]"}[i%2] {
				t.Fatalf("the valves went %v", changes)
			}
		}
		if legacy.signal(os.Interrupt) != 0 || !strings.Contains(legacy.stdout.String(), `"passed":true`) {
			t.Error("the plant came to harm")
		}
	})
}

func TestAWrongControllerIsLoggedAndNeverTakesOver(t *testing.T) {
	overEachProtocol(t, func(t *testing.T, scheme string) {
		legacy, folder := startServe(t, scheme, quickTank, "--controller", "reference"), t.TempDir()
		log, model := filepath.Join(folder, "shadow.csv"), filepath.Join(folder, "model.json")
		const wrong = "../../assets/tank-c2.xml"

		refused := startCommand(t, append([]string{"control", wrong, legacy.url, "--after-shadow", "1h", "--tolerance", briefly}, patient...)...)
		shadow := startCommand(t, "shadow", wrong, legacy.url, "--tolerance", briefly, "--timeout", "60s", "--log", log)
		for _, p := range []*process{shadow, refused} {
			p.await("disagreement at")
			if p == shadow {
				linktest.Eventually(t, "the log has some cycles", func() bool { return len(outputChanges(log)) > 8 })
			}
			if status := p.signal(os.Interrupt); status != int(finding) {
				t.Errorf("exit status %d", status)
			}
		}
		if firstResult[controlResult](refused).TookOver || strings.Contains(legacy.stderr.String(), "has written") {
			t.Error("the wrong controller took over")
		}
		if status := startCommand(t, "learn", log, "-o", model).status(); status == int(wrongCall) {
			t.Errorf("learn does not take the log")
		}
	})
}

func TestALoginIsNeededAndEnough(t *testing.T) {
	t.Parallel()
	guarded := startServe(t, opcua.Scheme, quickTank, "--user", "ada")
	wrong := filepath.Join(t.TempDir(), "password")
	if err := os.WriteFile(wrong, []byte("guess\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for flags, want := range map[string]string{
		"":                                     guarded.Certificate + "; if the server itself shows the same, give that as --server-cert",
		"--server-cert " + guarded.Certificate: "give a user name",
		"--user ada --server-cert " + guarded.Certificate:                               `"ULS"`,
		"--user ada --server-cert " + guarded.Certificate + " --password-file " + wrong: "refuses the login",
	} {
		startCommand(t, append([]string{"browse", guarded.url, "--timeout", "60s"}, strings.Fields(flags)...)...).await(want)
	}
}
