package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/assets"
	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// What a file may leave out, and the range of its scan period.
const (
	defaultScan     = 20 * time.Millisecond
	defaultDuration = time.Minute
	minScan         = 100 * time.Microsecond
	maxScan         = time.Minute
)

// Scenario is a checked scenario file. It does not change, and any number of
// runs may share it.
type Scenario struct {
	Name        string
	Description string
	Kind        string // of its plant: "tank", "custom"
	Scan        time.Duration
	Duration    time.Duration // of a run that gives none

	// Controller is the reference controller's file, or "" if there is none.
	// For a built-in scenario it is a name in [assets.FS].
	Controller string

	builtin    bool
	root       yamldoc.Value
	tags       tag.Table
	faults     []plant.Fault
	probes     *probes
	habits     []habit
	conditions []condition
	allowed    []string // kinds of incident that do not fail a run
}

// Open returns the built-in scenario of that name, or else reads that file.
func Open(name string) (*Scenario, error) {
	if text, err := builtins.ReadFile(builtinPath(name)); err == nil {
		s, err := parse(name, text)
		if err == nil {
			s.builtin = true
		}
		return s, err
	}
	text, err := readFile(name)
	if errors.Is(err, fs.ErrNotExist) && filepath.Ext(name) == "" {
		return nil, fmt.Errorf("%q is neither a built-in scenario nor a file; %s", name, suggest.Remedy(name, Names()))
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return Parse(name, text)
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(file, yamldoc.MaxSize+1))
	return text, errors.Join(err, file.Close())
}

// Parse reads the text of the scenario file at path. The controller that it
// names is looked for beside that path, when it is needed.
func Parse(path string, text []byte) (*Scenario, error) {
	s, err := parse(path, text)
	if err == nil && s.Controller != "" && !filepath.IsAbs(s.Controller) {
		s.Controller = filepath.Join(filepath.Dir(path), filepath.FromSlash(s.Controller))
	}
	return s, err
}

func parse(path string, text []byte) (*Scenario, error) {
	root, err := yamldoc.Parse(path, text)
	if err != nil {
		return nil, err
	}
	root.Keys("name", "description", "scan", "duration", "plant", "addresses", "controller",
		"operator", "faults", "conditions", "allow")
	s := &Scenario{
		Name:        cmp.Or(root.Get("name").Text(), strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))),
		Description: root.Get("description").Text(),
		Scan:        root.Get("scan").Duration(defaultScan),
		Duration:    root.Get("duration").Duration(defaultDuration),
		Controller:  root.Get("controller").Text(),
		root:        root,
	}
	if s.Scan < minScan || s.Scan > maxScan {
		root.Get("scan").Failf("the scan period must be from %v to %v", minScan, maxScan)
	}

	// The rest is checked against a plant that is built for the purpose.
	var p *plant.Plant
	if s.Kind, p = buildPlant(root, 0); root.Err() != nil {
		return nil, root.Err()
	}
	s.tags = p.Tags()
	s.probes = newProbes(p)
	s.faults = readFaults(root.Get("faults"), p)
	s.habits = readHabits(root.Get("operator"), p, s.probes)
	s.conditions = readConditions(root.Get("conditions"), s.probes)
	s.allowed = readAllowed(root.Get("allow"), p)
	if root.Err() != nil {
		return nil, root.Err()
	}
	return s, nil
}

func readFaults(list yamldoc.Value, p *plant.Plant) (faults []plant.Fault) {
	for _, v := range list.List() {
		if v.IsMapping() {
			v.Failf("write a fault as on the command line, with no space after the colon: TAG:KIND@TIME")
		}
		f, err := plant.ParseFault(v.Text())
		if err == nil {
			err = p.Inject(f)
		}
		if err != nil {
			v.Failf("%w", err)
		}
		faults = append(faults, f)
	}
	return faults
}

// Tags returns the plant's tags.
func (s *Scenario) Tags() tag.Table { return s.tags }

// Builtin reports whether the scenario is one of [Names].
func (s *Scenario) Builtin() bool { return s.builtin }

// Reference opens the controller that the scenario names.
func (s *Scenario) Reference(opts load.Options) (controller.Controller, error) {
	named := s.root.Get("controller")
	if s.Controller == "" {
		return nil, named.Errorf("the scenario names no controller; add a line such as \"controller: program.st\"")
	}
	if s.builtin {
		opts.FS = assets.FS
	}
	loaded, err := load.File(s.Controller, opts)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, named.Errorf("%w; a controller's path starts from the scenario file's folder", err)
	}
	if err != nil {
		return nil, err
	}
	if err := s.Fits(loaded); err != nil {
		return nil, named.Errorf("%s: %w", s.Controller, err)
	}
	return loaded.Controller, nil
}

// Fits reports why a controller cannot be wired to the plant, if it cannot.
func (s *Scenario) Fits(c controller.Controller) error {
	_, err := scan.Wire(nil, c.Tags(), s.tags)
	return err
}
