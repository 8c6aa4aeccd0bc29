package main

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/internal/view/session"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/scenarios"
)

// open starts the session that the options ask for.
func (o options) open(ctx context.Context) (s session.Session, err error) {
	switch o.mode {
	case urlMode:
		return o.follow(ctx)
	case logMode:
		s, err = o.play()
	default:
		s, err = o.simulate(ctx)
	}
	if err == nil {
		s.State().Clock.Speed = o.speed
	}
	return s, err
}

func (o options) simulate(ctx context.Context) (session.Session, error) {
	s, err := scenarios.Open(o.subject)
	if err != nil {
		return nil, err
	}
	driver := session.Named{Name: filepath.Base(s.Controller)}
	if o.controller == "" {
		driver.Controller, err = s.Reference(o.loading())
	} else {
		driver, err = o.load(o.controller)
	}
	switch {
	case err != nil:
		return nil, err
	case o.mode == lessonMode:
		return o.teach(ctx, s, driver)
	case o.beside == "":
		return session.NewRun(s, o.setup, driver)
	}
	rival, err := o.load(o.beside)
	if err != nil {
		return nil, err
	}
	return session.NewRun(s, o.setup, driver, rival)
}

func (o options) teach(ctx context.Context, s *scenarios.Scenario, old session.Named) (session.Session, error) {
	lesson, err := session.NewLesson(ctx, s, o.setup, old.Controller)
	if err != nil {
		return nil, err
	}
	err = lesson.SkipTo(o.stage)
	lesson.Tell = func(caption string) { fmt.Println(caption) }
	return lesson, err
}

func (o options) play() (session.Session, error) {
	log, err := iolog.ReadFile(o.subject, iolog.Options{Period: o.scan, Warn: warn})
	var rival session.Named
	if err == nil && o.controller != "" {
		rival, err = o.load(o.controller)
	}
	if err != nil {
		return nil, err
	}
	return session.NewPlayback(log, rival)
}

func (o options) follow(ctx context.Context) (s session.Session, err error) {
	linking := link.Options{Warn: warn}
	if o.tags != "" {
		if linking.Tags, err = tagfile.ReadFile(o.tags); err != nil {
			return nil, err
		}
	}
	return session.Follow(ctx, o.subject, linking)
}

func (o options) loading() load.Options {
	return load.Options{DocumentOrder: o.documentOrder, Warn: warn}
}

func (o options) load(path string) (session.Named, error) {
	loaded, err := load.File(path, o.loading())
	return session.Named{Name: filepath.Base(path), Controller: loaded.Controller}, err
}

// windTo brings a session to the time of --at, a minute at a time so that it
// can be interrupted.
func windTo(ctx context.Context, s session.Session, at time.Duration) error {
	if at == 0 {
		return nil
	}
	if p, ok := s.(*session.Playback); ok && (at < p.From || at > p.To) {
		return fmt.Errorf("--at %v is outside the log, which runs from %v to %v", at, p.From, p.To)
	}
	for t := s.State().Now; t < at && ctx.Err() == nil && s.State().Err == nil; {
		t = min(t+time.Minute, at)
		s.(session.Stepper).RunTo(t)
	}
	return ctx.Err()
}
