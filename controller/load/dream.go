package load

import (
	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/controller/model"
)

func init() {
	kinds[dream.Kind] = func(file *model.File) (controller.Controller, error) { return dream.Read(file) }
}
