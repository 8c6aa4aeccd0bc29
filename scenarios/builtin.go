package scenarios

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/understudy-plc/understudy/assets"
	"github.com/understudy-plc/understudy/internal/suggest"
)

//go:embed builtin/*.yaml
var builtins embed.FS

func builtinPath(name string) string { return "builtin/" + name + ".yaml" }

// Names returns the names of the built-in scenarios, sorted.
func Names() []string {
	entries, _ := builtins.ReadDir("builtin") // embedded, so it is there
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = strings.TrimSuffix(e.Name(), ".yaml")
	}
	return names
}

// File is a file's name, without a folder, and its content.
type File struct {
	Name string
	Text []byte
}

// Files returns a built-in scenario's own file, followed by those of its
// controller. Written to one folder, they run as the built-in one does.
func Files(name string) ([]File, error) {
	text, err := builtins.ReadFile(builtinPath(name))
	if err != nil {
		return nil, fmt.Errorf("there is no built-in scenario %q; %s", name, suggest.Remedy(name, Names()))
	}
	s, err := parse(name, text)
	if err != nil {
		return nil, err
	}
	files := []File{{path.Base(builtinPath(name)), text}}

	// The files of one controller share what comes before the first dot.
	stem, _, _ := strings.Cut(s.Controller, ".")
	parts, err := fs.Glob(assets.FS, stem+".*")
	if err != nil {
		return nil, err
	}
	for _, part := range parts {
		if text, err = assets.FS.ReadFile(part); err != nil {
			return nil, err
		}
		files = append(files, File{part, text})
	}
	return files, nil
}
