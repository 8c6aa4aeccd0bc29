package understudy_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/understudy-plc/understudy/"

// mayImport lists the other top folders that each one may import, directly or
// by way of internal/.
var mayImport = map[string][]string{
	"tag":        {},
	"assets":     {},
	"plant":      {"tag"},
	"controller": {"tag"},
	"runtime":    {"tag"},
	"verify":     {"tag", "controller"},
	"learn":      {"tag", "controller", "verify"},
	"scenarios":  {"tag", "assets", "plant", "controller", "runtime", "verify", "learn"},
}

// heavyHomes lists the only packages that may import each heavy library, to
// keep it out of the scan path and out of programs that do not need it.
var heavyHomes = map[string][]string{
	"gorgonia.org/":                 {"learn/nap"},
	"github.com/goccy/go-graphviz":  {"internal/diagram"},
	"github.com/hajimehoshi/ebiten": {"cmd/understudy-view"},
}

func top(pkg string) string {
	first, _, _ := strings.Cut(pkg, "/")
	return first
}

// readImports maps each package to its imports, under any build tag. Tests may
// import what they like.
func readImports(t *testing.T) map[string][]string {
	imports := map[string][]string{}
	err := filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		pkg := path.Dir(filepath.ToSlash(name))
		for _, spec := range file.Imports {
			imports[pkg] = append(imports[pkg], strings.Trim(spec.Path.Value, `"`))
		}
		return nil
	})
	if err != nil || len(imports["controller"]) == 0 {
		t.Fatalf("the source was not read: %v", err)
	}
	return imports
}

// forbidden returns the route by which a top folder reaches one that it may not.
func forbidden(imports map[string][]string, folder, pkg string) string {
	for _, imported := range imports[pkg] {
		switch ours, ok := strings.CutPrefix(imported, module); {
		case !ok || top(ours) == folder || slices.Contains(mayImport[folder], top(ours)):
		case top(ours) != "internal" || len(mayImport[folder]) == 0:
			return pkg + " -> " + ours
		default:
			if route := forbidden(imports, folder, ours); route != "" {
				return pkg + " -> " + route
			}
		}
	}
	return ""
}

func TestImportRules(t *testing.T) {
	imports := readImports(t)
	for pkg := range imports {
		switch _, ruled := mayImport[top(pkg)]; {
		case top(pkg) == "cmd" || top(pkg) == "internal":
		case !ruled:
			t.Errorf("%s has no place in the layout", pkg)
		default:
			if route := forbidden(imports, top(pkg), pkg); route != "" {
				t.Errorf("an import breaks the layout: %s", route)
			}
		}
		for library, homes := range heavyHomes {
			if !slices.Contains(homes, pkg) && slices.ContainsFunc(imports[pkg], func(s string) bool { return strings.HasPrefix(s, library) }) {
				t.Errorf("%s imports %s, which belongs to %v", pkg, library, homes)
			}
		}
	}
}

func TestImportRulesSeeThroughInternal(t *testing.T) {
	imports := map[string][]string{"plant/tank": {module + "internal/x"}, "internal/x": {module + "learn/rules"}}
	if got, want := forbidden(imports, "plant", "plant/tank"), "plant/tank -> internal/x -> learn/rules"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
