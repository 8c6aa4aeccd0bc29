package main

import (
	"cmp"
	"context"
	"io"

	"github.com/understudy-plc/understudy/controller/export"
	"github.com/understudy-plc/understudy/controller/logic"
)

func init() {
	exporters["st"] = exportST
	exporters["plcopen"] = exportPLCopen
}

// writeProgram ends an export that is one file made from a scan program.
func (job exportJob) writeProgram(lower func() (*logic.Program, error), write func(io.Writer, *logic.Program) error) ([]string, error) {
	p, err := lower()
	if err != nil {
		return nil, err
	}
	named := *p
	named.Name = cmp.Or(p.Name, job.name)
	return job.writeFile(func(w io.Writer) error { return write(w, &named) })
}

func exportST(_ context.Context, job exportJob) ([]string, error) {
	lower := job.controller.Lower
	if net, ok := job.controller.(interface {
		MatrixForm() (*logic.Program, error)
	}); ok {
		lower = net.MatrixForm
	}
	return job.writeProgram(lower, export.StructuredText)
}

func exportPLCopen(_ context.Context, job exportJob) ([]string, error) {
	return job.writeProgram(job.controller.Lower, func(w io.Writer, p *logic.Program) error {
		language, err := export.PLCopen(w, p)
		if language == export.ST {
			job.warn("the program has loops or arrays, which a ladder cannot hold, so its body is Structured Text")
		}
		return err
	})
}
