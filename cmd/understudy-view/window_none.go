//go:build linux && !gui

package main

import (
	"context"
	"errors"

	"github.com/understudy-plc/understudy/internal/view/screen"
)

func show(context.Context, *screen.Screen, options) error {
	return errors.New(`this build has no window, only --screenshot; build it with "-tags gui"`)
}
