package syntax

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/understudy-plc/understudy/controller/logic"
)

const maxLiteralLength = 400

func isCalendar(prefix string) bool {
	switch prefix {
	case "D", "DATE", "TOD", "TIME_OF_DAY", "DT", "DATE_AND_TIME":
		return true
	}
	return false
}

func parseLiteral(at Place, text string) Expr {
	if len(text) > maxLiteralLength {
		Fail(at, "a literal is longer than the limit of %d characters", maxLiteralLength)
	}
	prefix, rest, _ := strings.Cut(text, "#")
	key, rest := Key(prefix), strings.TrimSpace(rest)
	typ, typed := logic.TypeNamed(prefix)
	switch {
	case isDigit(rune(text[0])):
		value := parseNumber(at, text, text)
		return &Literal{Place: at, Text: text, Value: value, Untyped: value.Type != logic.ULInt}
	case key == "T" || key == "TIME" || key == "LT" || key == "LTIME":
		return &Literal{Place: at, Text: text, Value: logic.TimeConst(parseDuration(at, text, rest))}
	case isCalendar(key):
		return &Unsupported{at, text, "a date or a time of day"}
	case !typed:
		return &Member{at, &Name{at, prefix}, rest}
	case typ == logic.Bool && (Key(rest) == "TRUE" || Key(rest) == "FALSE"):
		return Bool(at, Key(rest) == "TRUE")
	}
	value, ok := Fit(parseNumber(at, text, rest), typ)
	if !ok {
		Fail(at, "%s does not fit its type", text)
	}
	return &Literal{Place: at, Text: text, Value: value}
}

// Fit gives a number without a type of its own the type to, if that can hold it.
func Fit(c logic.Const, to logic.Type) (logic.Const, bool) {
	switch {
	case c.Type.IsReal():
		return logic.RealConst(to, c.Float()), to == logic.LReal || to == logic.Real && math.Abs(c.Float()) <= math.MaxFloat32*(1+1e-8)
	case c.Type == logic.ULInt:
		return logic.Const{Type: to, Value: c.Value}, to == logic.ULInt || to == logic.LWord
	case to.IsReal():
		return logic.RealConst(to, float64(c.Value)), true
	default:
		return logic.Const{Type: to, Value: c.Value}, to != logic.Time && to.Wrap(c.Value) == c.Value && (c.Value >= 0 || to.IsSigned())
	}
}

// parseNumber gives a LINT, an LREAL, or a ULINT for what is too large for a LINT.
func parseNumber(at Place, whole, text string) logic.Const {
	digits, base := strings.ReplaceAll(text, "_", ""), 10
	if radix, rest, based := strings.Cut(digits, "#"); based {
		digits, base = rest, map[string]int{"2": 2, "8": 8, "10": 10, "16": 16}[radix]
	}
	if base != 0 {
		if n, err := strconv.ParseInt(digits, base, 64); err == nil {
			return logic.Const{Type: logic.LInt, Value: n}
		}
		if n, err := strconv.ParseUint(digits, base, 64); err == nil {
			return logic.Const{Type: logic.ULInt, Value: int64(n)}
		}
	}
	if base == 10 && strings.ContainsAny(digits, ".eE") && strings.Trim(digits, "0123456789.eE+-") == "" {
		if f, err := strconv.ParseFloat(digits, 64); err == nil {
			return logic.RealConst(logic.LReal, f)
		}
	}
	Fail(at, "%s is not a number, or is too large", whole)
	return logic.Const{}
}

var units = map[string]time.Duration{
	"D": 24 * time.Hour, "H": time.Hour, "M": time.Minute, "S": time.Second,
	"MS": time.Millisecond, "US": time.Microsecond, "NS": time.Nanosecond,
}

// parseDuration adds in rationals, so that T#0.1s is exactly T#100ms.
func parseDuration(at Place, whole, text string) time.Duration {
	rest, negative := strings.CutPrefix(strings.ReplaceAll(Key(text), "_", ""), "-")
	sum := new(big.Rat)
	for first := true; first || rest != ""; first = false {
		n := span(rest, func(r rune) bool { return isDigit(r) || r == '.' })
		u := n + span(rest[n:], unicode.IsLetter)
		amount, ok := new(big.Rat).SetString(rest[:n])
		unit, known := units[rest[n:u]]
		if !ok || !known {
			Fail(at, "%s is not a duration such as T#1m30s or T#250ms", whole)
		}
		sum.Add(sum, amount.Mul(amount, big.NewRat(int64(unit), 1)))
		rest = rest[u:]
	}
	ns := new(big.Int).Quo(sum.Num(), sum.Denom())
	if !ns.IsInt64() {
		Fail(at, "%s is longer than the limit of 292 years", whole)
	}
	if negative {
		ns.Neg(ns)
	}
	return time.Duration(ns.Int64())
}
