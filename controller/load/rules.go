package load

import (
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/recovered"
)

func init() { kinds[recovered.Kind] = readRules }

func readRules(f *model.File) (controller.Controller, error) {
	p := &recovered.Program{Table: f.Tags, Scan: time.Duration(f.Scan)}
	if err := model.Decode(f, p); err != nil {
		return nil, err
	}
	if err := p.Check(); err != nil {
		return nil, f.Damaged(err)
	}
	return p, nil
}
