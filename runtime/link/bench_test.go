package link_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// BenchmarkExchange is the work of one scan with 1,000 tags, at both ends.
func BenchmarkExchange(b *testing.B) {
	var tags tag.Table
	for i := range 500 {
		tags.Inputs = append(tags.Inputs, tag.Tag{Name: fmt.Sprint("sensor", i), Address: tag.BitAt(tag.Input, i)})
		tags.Outputs = append(tags.Outputs, tag.Tag{Name: fmt.Sprint("actuator", i), Address: tag.BitAt(tag.Output, i)})
	}
	for _, scheme := range linktest.Schemes {
		b.Run(scheme, func(b *testing.B) {
			server := linktest.Serve(b, scheme, rack.New(rack.Layout{Tags: tags, Writable: tag.Output}))
			l, err := link.Open(b.Context(), server.URL(), link.Options{Tags: tagfile.FromTable("", tags), Drive: tag.Output})
			b.ReportAllocs()
			for image := tags.NewImage(); err == nil && b.Loop(); {
				err = errors.Join(l.Read(b.Context(), image), l.Write(b.Context(), image.In))
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
