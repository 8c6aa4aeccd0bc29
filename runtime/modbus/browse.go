package modbus

import (
	"context"
	"fmt"
	"sort"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// Browse lists what the device lets us read of the first most places of each
// table. Modbus has no names, and says nothing of what is in use: the
// read-only tables are guessed to be the inputs, and the others the outputs.
func (c *Client) Browse(ctx context.Context, most int) (*tagfile.File, error) {
	file := &tagfile.File{}
	for _, t := range []struct {
		table tagfile.Table
		area  tag.Area
		at    func(tag.Area, int) tag.Address
		list  *[]tagfile.Entry
	}{
		{tagfile.Discrete, tag.Input, tag.BitAt, &file.Inputs},
		{tagfile.Input, tag.Input, tag.WordAt, &file.Inputs},
		{tagfile.Coil, tag.Output, tag.BitAt, &file.Outputs},
		{tagfile.Holding, tag.Output, tag.WordAt, &file.Outputs},
	} {
		var lost error
		size := sort.Search(most, func(n int) bool {
			if lost != nil {
				return true
			}
			_, err := c.fetch(ctx, span{table: t.table, first: n, count: 1})
			if c.broken {
				lost = err
			}
			return err != nil
		})
		if lost != nil {
			return nil, lost
		}
		for n := range size {
			*t.list = append(*t.list, tagfile.Entry{
				Name: fmt.Sprintf("%s_%d", t.table, n), Address: t.at(t.area, n),
				Register: tagfile.Register{Table: t.table, Number: uint16(n)},
			})
		}
	}
	return file, nil
}
