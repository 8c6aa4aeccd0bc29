package scenarios

import (
	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/distributing"
)

func init() { kinds["distributing"] = buildDistributing }

func buildDistributing(v yamldoc.Value, seed uint64) *plant.Plant {
	v.Keys("kind", "capacity", "parts", "stroke", "swing", "suction", "spread", "jitter")
	p := distributing.Default()
	p.Capacity = v.Get("capacity").Int(p.Capacity, 1, huge)
	p.Parts = v.Get("parts").Int(p.Capacity, 0, p.Capacity)
	p.Stroke = v.Get("stroke").Duration(p.Stroke)
	p.Swing = v.Get("swing").Duration(p.Swing)
	p.Suction = v.Get("suction").Duration(p.Suction)
	readVariation(v, &p.Spread, &p.Jitter)
	return distributing.New(p, seed)
}
