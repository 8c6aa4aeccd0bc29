package terminal

import (
	"errors"
	"io"
	"os"
	"strings"

	"golang.org/x/term"
)

// ErrNoScreen says that an output is no terminal, or one that only prints lines.
var ErrNoScreen = errors.New("the output is not a terminal that can be drawn on")

// These switch to the alternate screen, with no cursor and no wrapping, and back.
// The picture is wiped first, or tmux would keep some of it after a resize.
const (
	enterScreen = "\x1b[?1049h\x1b[?25l\x1b[?7l"
	leaveScreen = "\x1b[0m\x1b[H\x1b[J\x1b[?7h\x1b[?25h\x1b[?1049l"
)

// A Screen is a whole terminal, taken over until Close.
type Screen struct {
	out     *os.File
	keys    chan byte
	restore []func() error
}

// OpenScreen takes over the terminal that out writes to. If in is a terminal
// too, its keys arrive as they are pressed, and Ctrl-C is a key and no signal.
func OpenScreen(in io.Reader, out io.Writer) (*Screen, error) {
	file, ok := out.(*os.File)
	if !ok || !IsTerminal(file) || os.Getenv("TERM") == "dumb" {
		return nil, ErrNoScreen
	}
	restore, err := allowEscapes(file)
	if err != nil {
		return nil, ErrNoScreen
	}
	s := &Screen{out: file, restore: []func() error{restore}}
	if keyboard, ok := in.(*os.File); ok && IsTerminal(keyboard) {
		before, err := term.MakeRaw(int(keyboard.Fd()))
		if err != nil {
			return nil, errors.Join(err, restore())
		}
		s.restore = append(s.restore, func() error { return term.Restore(int(keyboard.Fd()), before) })
		s.keys = make(chan byte, 64)
		go s.read(keyboard)
	}
	if _, err := file.WriteString(enterScreen); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// read outlives Close, as a read from a terminal cannot be called off. A
// program should not read its input again.
func (s *Screen) read(keyboard io.Reader) {
	var key [1]byte
	for {
		if _, err := io.ReadFull(keyboard, key[:]); err != nil {
			return
		}
		s.keys <- key[0]
	}
}

// Keys returns the bytes that are typed, or nil if there is no keyboard.
func (s *Screen) Keys() <-chan byte { return s.keys }

// Size returns the terminal's present size, or 80 by 24 if it does not tell.
func (s *Screen) Size() (columns, rows int) {
	columns, rows, err := term.GetSize(int(s.out.Fd()))
	if err != nil || columns <= 0 || rows <= 0 {
		return 80, 24
	}
	return columns, rows
}

// Show replaces what is on the screen, in one write so that it does not flicker.
func (s *Screen) Show(lines []string) error {
	_, err := s.out.WriteString("\x1b[H" + strings.Join(lines, "\x1b[K\r\n") + "\x1b[J")
	return err
}

// Close puts the terminal back as it was.
func (s *Screen) Close() error {
	_, err := s.out.WriteString(leaveScreen)
	for _, restore := range s.restore {
		err = errors.Join(err, restore())
	}
	return err
}
