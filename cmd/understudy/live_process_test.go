package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/tag"
)

// process is a running understudy command.
type process struct {
	t              *testing.T
	cmd            *exec.Cmd
	stdout, stderr transcript
	ended          chan struct{}
}

// transcript is output that is read while it is written.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (w *transcript) Write(b []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.text.Write(b)
}

func (w *transcript) String() string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.text.String()
}

// launch starts a program, with a home of its own for its certificates.
func launch(t *testing.T, program string, args ...string) *process {
	t.Helper()
	p := &process{t: t, cmd: exec.Command(program, args...), ended: make(chan struct{})}
	home := t.TempDir()
	p.cmd.Env = append(os.Environ(), "HOME="+home, "XDG_CONFIG_HOME="+home, passwordVariable+"=sesame")
	p.cmd.Stdout, p.cmd.Stderr = &p.stdout, &p.stderr
	if err := p.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.cmd.Wait()
		close(p.ended)
	}()
	t.Cleanup(func() {
		if p.signal(os.Kill); t.Failed() {
			t.Logf("%s\n%s%s", args, &p.stderr, &p.stdout)
		}
	})
	return p
}

func startCommand(t *testing.T, args ...string) *process {
	t.Helper()
	return launch(t, "understudy", append(args, "--json")...)
}

func (p *process) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// status waits for the end, and returns the exit status.
func (p *process) status() int {
	p.t.Helper()
	linktest.Eventually(p.t, "the command ends", p.hasEnded)
	return p.cmd.ProcessState.ExitCode()
}

func (p *process) signal(s os.Signal) int {
	_ = p.cmd.Process.Signal(s)
	return p.status()
}

// await waits for a text on either stream.
func (p *process) await(text string) {
	p.t.Helper()
	has := func() bool { return strings.Contains(p.stderr.String()+p.stdout.String(), text) }
	if linktest.Eventually(p.t, "it says "+text, func() bool { return has() || p.hasEnded() }); !has() {
		p.t.Fatalf("it ended without saying %q", text)
	}
}

// firstResult decodes the first JSON value that a command has printed.
func firstResult[Result any](p *process) (result Result) {
	p.t.Helper()
	if err := json.NewDecoder(strings.NewReader(p.stdout.String())).Decode(&result); err != nil {
		p.t.Fatal(err)
	}
	return result
}

// served is a serve command that listens by one protocol.
type served struct {
	*process
	addressTable
	url, log string
}

func startServe(t *testing.T, scheme string, args ...string) served {
	t.Helper()
	flag, log := "--modbus", filepath.Join(t.TempDir(), "served.csv")
	if scheme == opcua.Scheme {
		flag = "--opcua"
	}
	p := startCommand(t, append([]string{"serve", flag, linktest.AnyPort, "--log", log}, args...)...)
	p.await("}\n")
	table := firstResult[addressTable](p)
	return served{p, table, table.OPCUA + table.Modbus, log}
}

// rowsOf returns a growing log's rows, or none if it is caught in mid-write.
func rowsOf(path string) []tag.Row {
	rec, err := iolog.ReadFile(path, iolog.Options{})
	if err != nil {
		return nil
	}
	return rec.Rows
}

// outputsAt returns a live system's outputs.
func outputsAt(t *testing.T, url string) []tag.Value {
	t.Helper()
	l, err := link.Open(t.Context(), url, link.Options{Timeout: linktest.Patience})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = l.Close() }()
	image := l.Tags().NewImage()
	if err := l.Read(t.Context(), image); err != nil {
		t.Fatal(err)
	}
	return image.Out
}

func overEachProtocol(t *testing.T, test func(t *testing.T, scheme string)) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent a signal on Windows")
	}
	t.Parallel()
	for _, scheme := range linktest.Schemes {
		t.Run(scheme, func(t *testing.T) {
			t.Parallel()
			test(t, scheme)
		})
	}
}

// patient are the flags with which control bears with a busy machine.
var patient = []string{"--timeout", "60s", "--max-overruns", "1000000"}
