package load

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/petri"
)

func init() {
	formats = append(formats, format{
		name:   "an interpreted net (.net.yaml)",
		claims: func(path string, text []byte) bool { return isInterpretation(path) || isPNML(path, text) },
		read: func(path string, text []byte, opts Options) (controller.Controller, error) {
			if isPNML(path, text) {
				return nil, fmt.Errorf("%s: PNML holds only a net's structure; give its interpretation, which \"understudy net %[1]s --template NAME.net.yaml\" starts", path)
			}
			return petri.ParseInterpretation(path, text, opts.readFile)
		},
	})
}

func isInterpretation(path string) bool {
	ext := strings.ToLower(filepath.Ext(path))
	return ext == ".yaml" || ext == ".yml"
}

func isPNML(path string, text []byte) bool {
	start := bytes.ReplaceAll(text[:min(len(text), 4096)], []byte{0}, nil) // UTF-16 too
	return strings.EqualFold(filepath.Ext(path), ".pnml") || !isInterpretation(path) && bytes.Contains(start, []byte("<pnml"))
}

// NetFile returns the PNML file that the interpretation at path names, or ""
// if that is no interpretation.
func NetFile(path string) (pnml string) {
	if !isInterpretation(path) {
		return ""
	}
	if text, err := (Options{}).readFile(path); err == nil {
		_, _ = petri.ParseInterpretation(path, text, func(named string) ([]byte, error) {
			pnml = named
			return nil, errors.ErrUnsupported // the name is all that is wanted
		})
	}
	return pnml
}

// Net opens a PNML file, or the net of an interpreted or a learned controller.
// It also returns that controller, which is nil for PNML.
func Net(path string, opts Options) (*petri.Net, controller.Controller, error) {
	text, err := opts.readFile(path)
	if err != nil {
		return nil, nil, err
	}
	if isPNML(path, text) || !isInterpretation(path) && !isModel(path, text) {
		net, err := petri.ParsePNML(path, text)
		return net, nil, err
	}
	loaded, err := File(path, opts)
	if err != nil {
		return nil, nil, err
	}
	based, ok := loaded.Controller.(petri.Based)
	if !ok {
		return nil, nil, fmt.Errorf("%s: the model is not a Petri net; \"learn --method petri\" makes one", path)
	}
	return based.Net(), loaded.Controller, nil
}
