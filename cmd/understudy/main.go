// Understudy records a PLC whose program is lost, learns a controller that a
// person can read, and runs in its place.
//
// Each command lives in a file of its own and adds itself with register.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

// exitStatus ends a command that has already printed its result.
type exitStatus int //nolint:errname // an outcome, not a failure

// The exit statuses besides 0.
//
//nolint:errname // they are outcomes, not failures
const (
	finding     exitStatus = 1 // a mismatch, an anomaly, a broken property
	wrongCall   exitStatus = 2 // or unreadable input: any other error
	undecided   exitStatus = 3
	interrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	err := newRoot().ExecuteContext(ctx)
	stop()

	var status exitStatus
	switch {
	case err == nil || errors.As(err, &status):
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "understudy: interrupted")
		status = interrupted
	default:
		fmt.Fprintln(os.Stderr, "understudy:", adviseSides(err))
		status = wrongCall
	}
	os.Exit(int(status))
}
