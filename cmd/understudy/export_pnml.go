package main

import (
	"context"
	"errors"

	"github.com/understudy-plc/understudy/controller/petri"
)

func init() { exporters["pnml"] = exportPNML }

var errNoNet = errors.New("this controller is not a Petri net; \"learn --method petri\" makes one")

func exportPNML(_ context.Context, job exportJob) ([]string, error) {
	based, ok := job.controller.(petri.Based)
	if !ok {
		return nil, errNoNet
	}
	return job.writeFile(based.Net().WritePNML)
}
