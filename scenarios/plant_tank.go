package scenarios

import (
	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/tank"
)

func init() { kinds["tank"] = buildTank }

func buildTank(v yamldoc.Value, seed uint64) *plant.Plant {
	v.Keys("kind", "capacity", "level", "upper", "middle", "lower", "rate", "noise", "leak")
	p := tank.Steady()
	p.Capacity = v.Get("capacity").Number(p.Capacity, tiny, huge)
	p.Level = v.Get("level").Number(p.Level, 0, p.Capacity)
	p.Upper = v.Get("upper").Number(p.Upper, 0, p.Capacity)
	p.Middle = v.Get("middle").Number(p.Middle, 0, p.Capacity)
	p.Lower = v.Get("lower").Number(p.Lower, 0, p.Capacity)
	p.Rate = v.Get("rate").Number(p.Rate, tiny, huge)
	p.Noise = v.Get("noise").Number(p.Noise, 0, huge)
	p.Leak = v.Get("leak").Number(p.Leak, 0, huge)
	if p.Lower > p.Middle || p.Middle > p.Upper || p.Upper > p.Capacity {
		v.Failf("the sensors are at %g, %g and %g in a tank of %g; set lower, middle and upper so that they rise within the capacity",
			p.Lower, p.Middle, p.Upper, p.Capacity)
	}
	return tank.New(p, seed)
}
