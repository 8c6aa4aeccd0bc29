package scenarios

import (
	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/cell"
)

func init() { kinds["cell"] = buildCell }

func buildCell(v yamldoc.Value, seed uint64) *plant.Plant {
	v.Keys("kind", "short_wait", "long_wait", "short_share", "loader", "clamp", "daecha",
		"pick", "move", "approach", "seal", "return", "unload", "jitter")
	p := cell.Default()
	p.ShortWait = v.Get("short_wait").Duration(p.ShortWait)
	p.LongWait = v.Get("long_wait").Duration(p.LongWait)
	p.ShortShare = v.Get("short_share").Number(p.ShortShare, 0, 1)
	p.Loader = v.Get("loader").Duration(p.Loader)
	p.Clamp = v.Get("clamp").Duration(p.Clamp)
	p.Daecha = v.Get("daecha").Duration(p.Daecha)
	p.Pick = v.Get("pick").Duration(p.Pick)
	p.Move = v.Get("move").Duration(p.Move)
	p.Approach = v.Get("approach").Duration(p.Approach)
	p.Seal = v.Get("seal").Duration(p.Seal)
	p.Return = v.Get("return").Duration(p.Return)
	p.Unload = v.Get("unload").Duration(p.Unload)
	p.Jitter = v.Get("jitter").Number(p.Jitter, 0, maxSpread)
	return cell.New(p, seed)
}
