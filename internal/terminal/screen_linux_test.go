package terminal

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/understudy-plc/understudy/internal/testenv"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// openTerminal returns the user's end of a new pseudo-terminal, and the program's.
func openTerminal(t *testing.T) (user, program *os.File) {
	user, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		testenv.Missing(t, "needs a pseudo-terminal: %v", err)
	}
	if err := unix.IoctlSetPointerInt(int(user.Fd()), unix.TIOCSPTLCK, 0); err != nil {
		t.Fatal(err)
	}
	program = must(os.OpenFile(fmt.Sprint("/dev/pts/", must(unix.IoctlGetInt(int(user.Fd()), unix.TIOCGPTN))), os.O_RDWR|unix.O_NOCTTY, 0))
	t.Cleanup(func() { _, _ = user.Close(), program.Close() })
	return user, program
}

func TestScreenReadsKeysAndRestoresTheTerminal(t *testing.T) {
	t.Setenv("TERM", "xterm")
	user, program := openTerminal(t)
	settings := func() unix.Termios { return *must(unix.IoctlGetTermios(int(program.Fd()), unix.TCGETS)) }
	before := settings()

	s := must(OpenScreen(program, program))
	if settings().Lflag&(unix.ECHO|unix.ICANON) != 0 {
		t.Fatal("the terminal still echoes, or waits for a whole line")
	}
	must(user.WriteString("\x03"))
	if key := <-s.Keys(); key != 3 {
		t.Errorf("Ctrl-C arrived as %d", key)
	}
	if err := errors.Join(s.Show([]string{"one", "two"}), s.Close()); err != nil {
		t.Fatal(err)
	}
	if after := settings(); after != before {
		t.Errorf("the terminal is left as %+v, and was %+v", after, before)
	}
	must(program.WriteString("$"))
	if seen := must(bufio.NewReader(user).ReadString('$')); !strings.Contains(seen, "two") || !strings.HasSuffix(seen, "\x1b[?25h\x1b[?1049l$") {
		t.Errorf("the cursor and the first screen do not come back after the picture: %q", seen)
	}
}

func TestScreenNeedsACapableTerminal(t *testing.T) {
	t.Setenv("TERM", "xterm")
	if _, err := OpenScreen(nil, new(strings.Builder)); !errors.Is(err, ErrNoScreen) {
		t.Errorf("a buffer gives %v", err)
	}
	t.Setenv("TERM", "dumb")
	_, program := openTerminal(t)
	if _, err := OpenScreen(program, program); !errors.Is(err, ErrNoScreen) {
		t.Errorf("a dumb terminal gives %v", err)
	}
}
