package load

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/ladder"
)

func init() {
	formats = append(formats, format{
		name: "PLCopen XML (.xml)",
		claims: func(path string, text []byte) bool {
			if isXML(text) && bytes.Contains(text, []byte("<project")) {
				return true
			}
			// A damaged project deserves its reader's message, but a net may end in .xml too.
			return strings.EqualFold(filepath.Ext(path), ".xml") && !bytes.Contains(text, []byte("<pnml"))
		},
		read: func(path string, text []byte, opts Options) (controller.Controller, error) {
			order := ladder.Position
			if opts.DocumentOrder {
				order = ladder.Document
			}
			return ladder.Read(path, text, ladder.Options{Order: order, Warn: opts.Warn})
		},
	})
}

func isXML(text []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(text, "\ufeff \t\r\n"), []byte("<"))
}
