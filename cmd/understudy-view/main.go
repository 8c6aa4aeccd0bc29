// Understudy-view shows a plant and its controller at work, in a window.
//
// On Linux the window needs cgo and the X11 headers, so it is built only with
// the tag "gui". Without it, the program can still draw a screenshot.
package main

import (
	"context"
	"errors"
	"fmt"
	"image/png"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/understudy-plc/understudy/cmd/understudy-view/internal/startup"
	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/screen"
	"github.com/understudy-plc/understudy/internal/view/session"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:])
	stop()
	switch {
	case errors.Is(err, pflag.ErrHelp):
		fmt.Print(startup.Usage)
	case errors.Is(err, context.Canceled):
		os.Exit(130)
	case err != nil:
		fmt.Fprintln(os.Stderr, "understudy-view:", err)
		os.Exit(2)
	}
}

func run(ctx context.Context, args []string) error {
	o, err := parse(args)
	if err != nil {
		return err
	}
	s, err := o.open(ctx)
	if err != nil {
		return err
	}
	if f, ok := s.(*session.Follower); ok {
		defer f.Close()
	}
	view := screen.New(s)
	if err := windTo(ctx, s, o.at); err != nil {
		return err
	}
	if o.screenshot == "" {
		return show(ctx, view, o)
	}
	picture := canvas.NewImage(o.size.X, o.size.Y)
	view.Draw(picture, float64(o.size.X), float64(o.size.Y))
	return atomicfile.Write(o.screenshot, func(w io.Writer) error { return png.Encode(w, picture.RGBA) })
}

func warn(message string) { fmt.Fprintln(os.Stderr, "understudy-view: warning:", message) }
