package load

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/st"
)

func init() {
	formats = append(formats, format{
		name: "Structured Text (.st)",
		claims: func(path string, text []byte) bool {
			if slices.Contains([]string{".st", ".iecst"}, strings.ToLower(filepath.Ext(path))) {
				return true
			}
			return !isXML(text) && strings.Contains(strings.ToUpper(string(text)), "END_PROGRAM")
		},
		read: func(path string, text []byte, opts Options) (controller.Controller, error) {
			return st.Read(path, text, st.Options{Warn: opts.Warn})
		},
	})
}
