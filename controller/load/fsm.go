package load

import (
	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/controller/model"
)

func init() {
	kinds[fsm.Kind] = func(file *model.File) (controller.Controller, error) { return fsm.Read(file) }
}
