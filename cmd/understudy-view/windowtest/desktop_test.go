//go:build gui && linux

package windowtest

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/testenv"
)

// patience is only for a test that fails: every wait ends on what it waits for.
const patience = 4 * time.Minute

const width, height = 960, 540

var viewer string // the program's path

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "understudy-view")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder) //nolint:errcheck // it is temporary
	viewer = filepath.Join(folder, "understudy-view")
	if out, err := exec.Command("go", "build", "-tags", "gui", "-o", viewer, "..").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %s", err, out))
	}
	m.Run()
}

// desktop is an X server with the viewer's window filling it.
type desktop struct {
	t       *testing.T
	display string
	frame   string // the file that holds the server's pixels
	window  *exec.Cmd
	said    chan string // the lines of the viewer's standard output
}

func open(t *testing.T, args ...string) *desktop {
	xvfb, folder := testenv.Tool(t, "Xvfb"), t.TempDir()
	testenv.Tool(t, "xdotool")
	d := &desktop{t: t, frame: filepath.Join(folder, "Xvfb_screen0")}

	// With -r a key that a busy machine leaves down does not repeat.
	server := exec.Command(xvfb, "-displayfd", "1", "-screen", "0", fmt.Sprintf("%dx%dx24", width, height), "-fbdir", folder, "-r", "-noreset", "-nolisten", "tcp")
	d.display = "DISPLAY=:" + d.next(d.start(server), "the number of the display")
	d.window = exec.Command(viewer, append(args, "--size", fmt.Sprintf("%dx%d", width, height))...)
	d.window.Env, d.window.Stderr = append(os.Environ(), d.display, "LP_NUM_THREADS=1"), t.Output()
	d.said = d.start(d.window)
	return d
}

// start runs a program until the test ends, and returns its lines.
func (d *desktop) start(cmd *exec.Cmd) chan string {
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		d.t.Fatal(err)
	}
	d.t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM) // it may have ended
		defer time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() }).Stop()
		_ = cmd.Wait()
	})
	lines := make(chan string, 100)
	go func() {
		defer close(lines)
		for scanner := bufio.NewScanner(out); scanner.Scan(); {
			lines <- scanner.Text()
		}
	}()
	return lines
}

func (d *desktop) next(lines chan string, what string) string {
	d.t.Helper()
	select {
	case line := <-lines:
		return line
	case <-time.After(patience):
		d.t.Fatalf("still waiting for %s", what)
		return ""
	}
}

// hear checks how the viewer's next line begins.
func (d *desktop) hear(start string) {
	d.t.Helper()
	if line := d.next(d.said, start); !strings.HasPrefix(line, start) {
		d.t.Fatalf("the viewer said %q, want %q", line, start)
	}
}

func (d *desktop) xdotool(args ...string) {
	d.t.Helper()
	ctx, cancel := context.WithTimeout(d.t.Context(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, "xdotool", args...)
	cmd.Env = append(os.Environ(), d.display)
	if out, err := cmd.CombinedOutput(); err != nil {
		d.t.Fatalf("xdotool %v: %v: %s", args, err, out)
	}
}

// pixels reads the screen, which Xvfb keeps as an XWD file.
func (d *desktop) pixels() *image.RGBA {
	file, err := os.ReadFile(d.frame)
	if err != nil {
		d.t.Fatal(err)
	}
	var header struct {
		Size   uint32
		_      [18]uint32
		Colors uint32
	}
	if err := binary.Read(bytes.NewReader(file), binary.BigEndian, &header); err != nil {
		d.t.Fatal(err)
	}
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	for i, bgr := 0, file[header.Size+12*header.Colors:]; i < width*height; i, bgr = i+1, bgr[4:] {
		m.SetRGBA(i%width, i/width, color.RGBA{bgr[2], bgr[1], bgr[0], 0xff})
	}
	return m
}

// see waits until the screen shows something.
func (d *desktop) see(what string, shows func(*image.RGBA) bool) {
	d.t.Helper()
	for start := time.Now(); !shows(d.pixels()); time.Sleep(100 * time.Millisecond) {
		if time.Since(start) > patience {
			d.t.Fatalf("the screen never showed %s", what)
		}
	}
}

// quit presses Q, and checks that the viewer ends well.
func (d *desktop) quit() {
	d.t.Helper()
	d.xdotool("key", "q")
	d.next(d.said, "the viewer to end")
	if err := d.window.Wait(); err != nil {
		d.t.Error(err)
	}
}
