package main

import (
	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller/load"
)

type rungOrder string

const (
	byPosition rungOrder = "position"
	byDocument rungOrder = "document"
)

// controllerFlags are the flags of every command that takes a CONTROLLER.
type controllerFlags struct {
	order rungOrder
}

func (f *controllerFlags) add(cmd *cobra.Command) {
	f.order = byPosition
	addChoice(cmd, &f.order, "order", "the order in which a ladder's rungs run", byPosition, byDocument)
}

func (f *controllerFlags) options(cmd *cobra.Command) load.Options {
	return load.Options{DocumentOrder: f.order == byDocument, Warn: warner(cmd)}
}

func (f *controllerFlags) open(cmd *cobra.Command, path string) (load.Loaded, error) {
	return load.File(path, f.options(cmd))
}
