// Package terminal shows progress to a person, and nothing to a script.
package terminal

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// IsTerminal reports whether w is a terminal.
func IsTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// Progress is a line that shows how far long work has come. It is safe for
// concurrent use, and does nothing unless it writes to a terminal.
type Progress struct {
	bar *progressbar.ProgressBar
}

// barSteps is the resolution of a bar.
const barSteps = 1000

// NewBar starts a bar for work whose share done is known.
func NewBar(w io.Writer, title string) *Progress { return start(w, title, barSteps) }

// NewSpinner starts a spinner for work of unknown length.
func NewSpinner(w io.Writer, title string) *Progress { return start(w, title, -1) }

func start(w io.Writer, title string, steps int) *Progress {
	if !IsTerminal(w) {
		return &Progress{}
	}
	return &Progress{progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetDescription(title),
		progressbar.OptionSetWidth(24),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionSpinnerType(9),
		progressbar.OptionClearOnFinish(),
	)}
}

// Set shows the share done, from 0 to 1.
func (p *Progress) Set(share float64) {
	if p.bar != nil {
		_ = p.bar.Set(min(int(share*barSteps), barSteps-1))
	}
}

// Say replaces the title.
func (p *Progress) Say(title string) {
	if p.bar != nil {
		p.bar.Describe(title)
	}
}

// Done clears the line.
func (p *Progress) Done() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}
