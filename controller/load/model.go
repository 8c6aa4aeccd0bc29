package load

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/model"
)

// kinds holds a reader for each kind of model. A reader checks the body in
// full, so that a damaged file cannot make a controller panic.
var kinds = map[model.Kind]func(*model.File) (controller.Controller, error){}

func isModel(path string, text []byte) bool {
	start := bytes.TrimSpace(bytes.TrimPrefix(text, []byte("\ufeff")))
	rest, braced := bytes.CutPrefix(start, []byte("{"))
	return strings.EqualFold(filepath.Ext(path), ".json") || braced && bytes.HasPrefix(bytes.TrimSpace(rest), []byte(`"`))
}

func readModel(path string, text []byte) (Loaded, error) {
	file, err := model.Parse(path, text)
	if err != nil {
		return Loaded{}, err
	}
	read, ok := kinds[file.Kind]
	if !ok {
		return Loaded{}, fmt.Errorf("%s: a model of kind %q is not a controller that this release knows", path, file.Kind)
	}
	c, err := read(file)
	return Loaded{Controller: c, Unseen: file.Unseen}, err
}
