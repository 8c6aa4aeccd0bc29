package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/understudy-plc/understudy/controller/export"
	"github.com/understudy-plc/understudy/internal/atomicfile"
)

func init() { exporters["fbt"] = exportFBT }

// exportFBT writes a file for each block type. The path is a folder for them,
// or else the composite block's file, beside which the others go.
func exportFBT(_ context.Context, job exportJob) ([]string, error) {
	const extension = ".fbt"
	folder, name := job.path, job.name
	isFile := strings.EqualFold(filepath.Ext(job.path), extension)
	if isFile {
		base := filepath.Base(job.path)
		folder, name = filepath.Dir(job.path), base[:len(base)-len(extension)]
	}
	types, err := export.FunctionBlocks(job.controller, name)
	if err != nil {
		return nil, err
	}
	if !isFile {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return nil, fmt.Errorf("give a folder, or a file that ends in %s: %w", extension, err)
		}
	} else if types[0].Name != name {
		job.warn(fmt.Sprintf("%q cannot name a block, so it is %s; 4diac expects its file to be %[2]s%s", name, types[0].Name, extension))
	}
	files := make([]string, len(types))
	for i, t := range types {
		if files[i] = filepath.Join(folder, t.Name+extension); i == 0 && isFile {
			files[i] = job.path
		}
		if err := atomicfile.Write(files[i], func(w io.Writer) error {
			_, err := w.Write(t.XML)
			return err
		}); err != nil {
			return nil, err
		}
	}
	return files, nil
}
