//go:build gui && linux

package windowtest

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

// has returns a test for a patch of one colour, the size of a badge or more.
func has(c canvas.Color) func(*image.RGBA) bool {
	return func(m *image.RGBA) bool {
		count := 0
		for i := range width * height {
			if m.RGBAAt(i%width, i/width) == color.RGBA(c) {
				count++
			}
		}
		return count > 100
	}
}

func lacks(c canvas.Color) func(*image.RGBA) bool {
	return func(m *image.RGBA) bool { return has(canvas.Paper)(m) && !has(c)(m) }
}

func TestLessonByKeyboard(t *testing.T) {
	d := open(t)
	d.see("the first frame", has(canvas.Input))

	// Enter is read once a frame, so N takes the steps that may come in the next.
	d.xdotool("key", "Return")
	d.hear("Record: Recording")
	d.xdotool("key", "equal", "equal")
	d.hear("Record: Recorded")
	d.xdotool("key", "n")
	d.hear("Learn: Searching")
	d.hear("Learn: Learned a program from the log alone")
	d.xdotool("key", "Return")
	d.hear("Compare: ")
	d.see("that the two programs agree", has(canvas.Good))
	d.xdotool("key", "n")
	d.hear("Swap: ")

	d.xdotool("key", "f")
	d.see("a forced sensor", has(canvas.Forced))
	d.xdotool("key", "r")
	d.see("no forced sensor", lacks(canvas.Forced))

	d.xdotool("key", "Return")
	d.hear("Open the box: Here is the lost program")
	if line := d.next(d.said, "the verdict"); !strings.Contains(line, ": Proved") && !strings.Contains(line, ": Not the same") {
		t.Errorf("the programs were not compared: %s", line)
	}
	d.quit()
}

func TestMouseForcesASensor(t *testing.T) {
	d := open(t, "cell")
	d.see("the first frame", has(canvas.Input))
	d.see("no forced sensor", lacks(canvas.Forced))
	d.xdotool("mousemove", fmt.Sprint(width*3/4), fmt.Sprint(height/3), "click", "1")
	d.see("a forced sensor", has(canvas.Forced))
	d.quit()
}

// The graphics card and the software canvas share no code for shapes.
func TestWindowLooksLikeTheScreenshot(t *testing.T) {
	log := filepath.Join(t.TempDir(), "tank.csv")
	const rows = "time,ULS AT %IX0.0,LLS AT %IX0.1,MLS AT %IX0.2,inv AT %QX0.0,outv AT %QX0.1\n" +
		"0.000,0,0,0,1,0\n0.020,0,1,0,1,0\n5.000,0,1,1,1,0\n9.000,1,1,1,0,1\n12.000,0,1,1,0,1\n"
	if err := os.WriteFile(log, []byte(rows), 0o666); err != nil {
		t.Fatal(err)
	}
	d := open(t, log, "--at", "12s") // the end, where the picture stands still

	path := filepath.Join(t.TempDir(), "end.png")
	cmd := exec.Command(viewer, log, "--at", "12s", "--screenshot", path, "--size", fmt.Sprintf("%dx%d", width, height))
	cmd.Env = append(os.Environ(), d.display)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // it is only read
	want, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	d.see("the screenshot's picture", func(got *image.RGBA) bool {
		unlike := 0
		for i := range width * height {
			_, green, _, _ := want.At(i%width, i/width).RGBA()
			if difference := int(green>>8) - int(got.RGBAAt(i%width, i/width).G); max(difference, -difference) > 110 {
				unlike++
			}
		}
		return unlike < width*height/1000
	})
	d.quit()
}

func TestNoDisplay(t *testing.T) {
	for _, display := range []string{"", "nonsense"} {
		cmd := exec.Command(viewer, "tank-1")
		cmd.Env = append(os.Environ(), "DISPLAY="+display)
		out, _ := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != 2 || strings.Count(string(out), "\n") != 1 || !strings.Contains(string(out), "no display") {
			t.Errorf("with DISPLAY=%q it ended with %v and said:\n%s", display, cmd.ProcessState, out)
		}
	}
	cmd := exec.Command(viewer, "--help")
	cmd.Env = append(os.Environ(), "DISPLAY=")
	if out, err := cmd.Output(); err != nil || !strings.Contains(string(out), "--screenshot") {
		t.Errorf("--help needs no display, but it ended with %v and said:\n%s", err, out)
	}
}
