package scenarios

import (
	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/processing"
)

func init() { kinds["processing"] = buildProcessing }

func buildProcessing(v yamldoc.Value, seed uint64) *plant.Plant {
	v.Keys("kind", "faulty", "index", "probe", "clamp", "drill", "eject", "spread", "jitter")
	p := processing.Default()
	p.Faulty = v.Get("faulty").Number(p.Faulty, 0, 1)
	p.Index = v.Get("index").Duration(p.Index)
	p.Probe = v.Get("probe").Duration(p.Probe)
	p.Clamp = v.Get("clamp").Duration(p.Clamp)
	p.Drill = v.Get("drill").Duration(p.Drill)
	p.Eject = v.Get("eject").Duration(p.Eject)
	readVariation(v, &p.Spread, &p.Jitter)
	return processing.New(p, seed)
}
