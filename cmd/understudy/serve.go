package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(live, newServe) }

// ownController is the word for a scenario's own controller.
const ownController = "reference"

type serveCommand struct {
	scenario   scenarioFlags
	controller controllerFlags
	listen     listenFlags
	log        liveLog

	path               string
	duration, watchdog time.Duration
	speed              float64
}

func newServe() *cobra.Command {
	var c serveCommand
	cmd := &cobra.Command{
		Use:   "serve [SCENARIO]",
		Short: "Serve a simulated plant in real time, by OPC UA and Modbus",
		Long: `Serve runs a scenario's plant in real time for an outside PLC, which reads its
sensors and writes its actuators. It prints where each tag is found. With
neither --opcua nor --modbus it serves both, at 127.0.0.1:4840 and :5020.

With --controller it is a running legacy system to practise on; "reference"
names the scenario's own. That controller stops when a client first writes an
actuator. With --controller and no scenario it is a PLC on a bench, whose inputs
clients write.

An actuator keeps its last value when its client goes, unless --watchdog is set.
At the end of --duration, serve exits with 1 if a condition of the scenario is
broken or there was an incident.

` + faultHelp,
		Example: `  understudy serve tank-1 --modbus 127.0.0.1:5020 --watchdog 1s
  understudy serve tank-2 --controller reference
  understudy serve --controller program.st --opcua 127.0.0.1:4840`,
		Args: takes(0, 1),
		RunE: c.run,
	}
	c.scenario.add(cmd)
	c.controller.add(cmd)
	c.listen.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.path, "controller", "", "run the controller in this `file`, or \""+ownController+"\"")
	flags.StringVar(&c.log.path, "log", "", "write every change of the inputs and outputs to this `file`")
	flags.Float64Var(&c.speed, "speed", 1, "simulated seconds in a real one; an outside PLC's timers do not follow")
	addDuration(flags, &c.duration, "duration", "stop after this much simulated time (default: at Ctrl-C)")
	addDuration(flags, &c.watchdog, "watchdog", "switch the actuators off when no client has written for this long")
	return cmd
}

func (c *serveCommand) run(cmd *cobra.Command, args []string) error {
	if !(c.speed >= 0.001 && c.speed <= 1000) {
		return errors.New("--speed must be from 0.001 to 1000")
	}
	if err := cmp.Or(c.listen.check(), c.log.check(append(args, c.path)...)); err != nil {
		return err
	}
	host, rig, err := c.host(cmd, args)
	if err != nil {
		return err
	}
	host.Speed, host.Watchdog = c.speed, c.watchdog
	host.Tell = func(now time.Duration, message string) {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s s: %s\n", tag.Seconds(now), message)
	}
	if rig != nil {
		host.Observers = append(host.Observers, tellIncidents(rig, host.Tell))
	}
	if err := c.serve(cmd, host); err != nil && !errors.Is(err, context.Canceled) {
		return err
	}
	if rig == nil {
		return nil
	}
	outcome := rig.Outcome()
	if err := emitLine(cmd, outcome, outcome.Print); err != nil || outcome.Passed || cmd.Context().Err() != nil {
		return err
	}
	return finding
}

// serve opens the servers, says where they are, and scans until the end.
func (c *serveCommand) serve(cmd *cobra.Command, host *rack.Host) (err error) {
	if err := host.Prime(); err != nil {
		return err
	}
	servers, err := c.listen.open(cmd, host.Rack)
	if err != nil {
		return err
	}
	defer servers.close()
	if err := c.log.create(cmd, host.Rack.Layout().Tags); err != nil {
		return err
	}
	defer func() { err = cmp.Or(c.log.close(), err) }()
	host.Observers = append(host.Observers, scan.ObserverFunc(func(now time.Duration, image tag.Image) error {
		return c.log.add(tag.Row{Time: now, Image: image})
	}))
	if err := c.listen.announce(cmd, servers, host); err != nil {
		return err
	}
	return host.Run(cmd.Context(), cmp.Or(c.duration, scan.Forever))
}

// host returns what is to be served. On a bench there is no rig.
func (c *serveCommand) host(cmd *cobra.Command, args []string) (*rack.Host, *scenarios.Rig, error) {
	if len(args) == 0 {
		host, err := c.bench(cmd)
		return host, nil, err
	}
	s, opts, err := c.scenario.open(args[0])
	if err != nil {
		return nil, nil, err
	}
	rig, err := s.Start(opts.Setup)
	if err != nil {
		return nil, nil, err
	}
	host := &rack.Host{Plant: rig, Period: s.Scan}
	layout := rack.Layout{Name: s.Name, Tags: s.Tags(), Writable: tag.Output}
	for _, g := range rig.Gauges() {
		layout.Gauges, host.Gauges = append(layout.Gauges, rack.Gauge{Name: g.Name, Unit: g.Unit}), append(host.Gauges, g.Read)
	}
	if host.Rack = rack.New(layout); c.path == "" {
		return host, rig, nil
	}

	var legacy controller.Controller
	if _, missing := os.Stat(c.path); c.path == ownController && missing != nil {
		legacy, err = s.Reference(c.controller.options(cmd))
	} else {
		legacy, err = c.controller.open(cmd, c.path)
	}
	if err != nil {
		return nil, nil, err
	}
	loop, _, err := rig.Loop(legacy)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", c.path, err)
	}
	host.Controller = loop.Decider
	return host, rig, nil
}

func (c *serveCommand) bench(cmd *cobra.Command) (*rack.Host, error) {
	switch {
	case c.path == "":
		return nil, errors.New(`name a scenario (see "understudy scenarios"), or give --controller for a PLC on a bench`)
	case len(c.scenario.faults) > 0:
		return nil, errors.New("--fault needs a scenario")
	}
	loaded, err := c.controller.open(cmd, c.path)
	if err != nil {
		return nil, err
	}
	running, err := loaded.Start()
	layout := rack.Layout{Name: filepath.Base(c.path), Tags: loaded.Tags(), Writable: tag.Input}
	return &rack.Host{Rack: rack.New(layout), Controller: running, Period: loaded.Period()}, err
}

// tellIncidents reports each incident as it happens.
func tellIncidents(rig *scenarios.Rig, tell func(time.Duration, string)) scan.Observer {
	told := 0
	return scan.ObserverFunc(func(time.Duration, tag.Image) error {
		for _, i := range rig.Incidents()[told:] {
			tell(i.Time, fmt.Sprintf("%s at %s: %s", i.Kind, i.Device, i.What))
			told++
		}
		return nil
	})
}
