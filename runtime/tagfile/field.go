package tagfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// field is one key of an entry. get returns "" for a value that is left out.
type field struct {
	key string
	get func(Entry) string
	set func(*Entry, string) error
}

// fields lists the keys in the order in which they are written.
var fields = []field{
	textField("name", func(e *Entry) *string { return &e.Name }),
	{"address", func(e Entry) string { return e.Address.String() }, func(e *Entry, text string) (err error) {
		e.Address, err = tag.ParseAddress(text)
		return err
	}},
	{"type", func(e Entry) string { return string(e.Type) }, func(e *Entry, text string) error {
		if e.Type = Type(strings.ToLower(text)); sizes[e.Type] == 0 {
			return fmt.Errorf("%.40q is not one of bool, sint, int, uint, dint, udint, lint and real", text)
		}
		return nil
	}},
	textField("node", func(e *Entry) *string { return &e.Node }),
	{"modbus", func(e Entry) string { return e.Register.String() }, func(e *Entry, text string) (err error) {
		e.Register, err = parseRegister(text)
		return err
	}},
	textField("column", func(e *Entry) *string { return &e.Column }),
	{"bit", func(e Entry) string { return when(e.Packed, e.Bit) }, func(e *Entry, text string) (err error) {
		if e.Bit, err = strconv.Atoi(text); err != nil || e.Bit < 0 || e.Bit > 63 {
			return fmt.Errorf("%.40q is not a number from 0, the lowest bit, to 63", text)
		}
		e.Packed = true
		return nil
	}},
	flagField("invert", func(e *Entry) *bool { return &e.Invert }),
	{"scale", func(e Entry) string { return when(e.Scale != 0, e.Scale) }, func(e *Entry, text string) (err error) {
		if e.Scale, err = strconv.ParseFloat(text, 64); err != nil || !(e.Scale > 0) || math.IsInf(e.Scale, 0) {
			return fmt.Errorf("%.40q is not a number above 0, such as 100 or 0.5", text)
		}
		return nil
	}},
	flagField("swap", func(e *Entry) *bool { return &e.Swap }),
	{"safe", func(e Entry) string { return when(e.Safe != 0, e.Safe) }, func(e *Entry, text string) (err error) {
		if on, ok := parseFlag(text); ok {
			e.Safe = tag.Bool(on)
		} else if e.Safe, err = strconv.ParseInt(text, 10, 64); err != nil {
			return fmt.Errorf("%.40q is not true, false or an integer", text)
		}
		return nil
	}},
	{"heartbeat", func(e Entry) string { return when(e.Heartbeat != 0, e.Heartbeat) }, func(e *Entry, text string) (err error) {
		if e.Heartbeat, err = time.ParseDuration(text); err != nil || e.Heartbeat <= 0 {
			return fmt.Errorf("%.40q is not a time with its unit, such as 500ms or 2s", text)
		}
		return nil
	}},
	textField("group", func(e *Entry) *string { return &e.Group }),
	textField("device", func(e *Entry) *string { return &e.Device }),
}

func textField(key string, at func(*Entry) *string) field {
	return field{key, func(e Entry) string { return *at(&e) }, func(e *Entry, text string) error {
		*at(e) = text
		return nil
	}}
}

func flagField(key string, at func(*Entry) *bool) field {
	return field{key, func(e Entry) string { return when(*at(&e), true) }, func(e *Entry, text string) error {
		on, ok := parseFlag(text)
		if *at(e) = on; !ok {
			return fmt.Errorf("%.40q is neither true nor false", text)
		}
		return nil
	}}
}

func parseFlag(text string) (on, ok bool) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, true
	case "false", "no", "off", "0":
		return false, true
	}
	return false, false
}

func when[T any](given bool, value T) string {
	if !given {
		return ""
	}
	return fmt.Sprint(value)
}

// check reports fields that contradict each other, or the entry's side. The
// others have no area.
func (e Entry) check(area tag.Area) error {
	isBool, inBits := e.Size() == tag.Bit, e.Register.Table != "" && !e.Register.Table.HoldsWords()
	switch {
	case area != 0 && !e.Address.IsZero() && e.Address.Area != area:
		return fmt.Errorf("its address must start with %%%c here; move it, or change %s", area, e.Address)
	case e.Type != "" && sizes[e.Type] != e.Size():
		return fmt.Errorf("the type %s does not have the size of %s", e.Type, e.Address)
	case !isBool && (e.Packed || e.Invert):
		return errors.New("bit and invert are for Booleans, and this is a number")
	case isBool && (e.Scale != 0 || e.Swap):
		return errors.New("scale and swap are for numbers, and this is a Boolean; give it a type")
	case e.Scale != 0 && e.Type != Real:
		return errors.New("scale is for a real; add \"type: real\"")
	case inBits && (!isBool || e.Packed):
		return fmt.Errorf("%s is a single bit; a number lies in an input or holding register", e.Register)
	case e.Register.Table.HoldsWords() && isBool && (!e.Packed || e.Bit > 15):
		return fmt.Errorf("%s is a word; say which bit, from 0 to 15", e.Register)
	case e.Safe != 0 && area != tag.Output:
		return errors.New("only an output has a safe value")
	case !e.Fits(e.Safe):
		return fmt.Errorf("it cannot hold the safe value %d", e.Safe)
	case e.Heartbeat != 0 && area != tag.Input:
		return errors.New("only an input can be a heartbeat")
	}
	return tag.Table{Inputs: []tag.Tag{{Name: e.Name, Address: tag.BitAt(tag.Input, 0)}}}.Check()
}
