package foreign

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// truths are the words for a Boolean, among them those of spreadsheets in
// other languages.
var truths = func() map[string]int64 {
	words := map[string]int64{}
	for pair := range strings.FieldsSeq(`false/true off/on low/high no/yes f/t n/y aus/ein aus/an nein/ja non/oui
		falsch/wahr faux/vrai falso/verdadero falso/verdadeiro falso/vero onwaar/waar falskt/sant usann/sann falsk/sand
		epätosi/tosi fałsz/prawda nepravda/pravda hamis/igaz yanliş/doğru yanlış/doğru ложь/истина хибність/істина
		fals/adevărat ψευδεσ/αληθεσ inactive/active nee/ja uit/aan arrêt/marche apagado/encendido desligado/ligado
		spento/acceso no/sí não/sim bool#0/bool#1 bool#false/bool#true =false()/=true()`) {
		no, yes, _ := strings.Cut(pair, "/")
		words[no], words[yes] = 0, 1
	}
	return words
}()

var radixes = []struct {
	prefix string
	base   int
}{{"0x", 16}, {"16#", 16}, {"b#16#", 16}, {"w#16#", 16}, {"dw#16#", 16}, {"2#", 2}, {"0b", 2}}

// longestValue is the most bytes in which a value or a time can be written.
const longestValue = 100

// number is a cell's value.
type number struct {
	whole   int64
	real    float64
	isWhole bool
}

func wholeNumber(v int64) number { return number{v, float64(v), true} }

// Whole reads a Boolean or an integer in any spelling that leaves no doubt.
func Whole(cell string) (int64, bool) {
	n, ok := parseValue(trimCell(cell), 0)
	return n.whole, ok && n.isWhole
}

// parseValue reads a Boolean or a number. See [plainNumber] for mark.
func parseValue(cell string, mark byte) (number, bool) {
	if len(cell) > longestValue {
		return number{}, false
	}
	if v, err := strconv.ParseInt(cell, 10, 64); err == nil {
		return wholeNumber(v), true
	}
	lower := strings.ToLower(cell)
	if v, ok := truths[lower]; ok {
		return wholeNumber(v), true
	}
	for _, radix := range radixes {
		if digits, ok := strings.CutPrefix(lower, radix.prefix); ok {
			v, err := strconv.ParseUint(strings.ReplaceAll(digits, "_", ""), radix.base, 64)
			return wholeNumber(int64(v)), err == nil
		}
	}
	plain, ok := plainNumber(cell, mark)
	f, err := strconv.ParseFloat(plain, 64)
	if !ok || err != nil {
		return number{}, false
	}
	if f == math.Trunc(f) && math.Abs(f) <= 1<<53 {
		return wholeNumber(int64(f)), true
	}
	return number{real: f}, true
}

var (
	simpleNumber  = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?$`)
	groupedNumber = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+(\.\d+)?|(\.\d{3})+(,\d+)?|([ '’\x{a0}\x{202f}]\d{3})+([.,]\d+)?)$`)
	groupMarks    = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "")
)

// isOpen reports whether a number such as 1,234 may be a thousand or one.
func isOpen(cell string) bool {
	n := len(cell)
	return n > 4 && n <= len("-123,456") && (cell[n-4] == '.' || cell[n-4] == ',') && simpleNumber.MatchString(cell) && groupedNumber.MatchString(cell)
}

// plainNumber respells a number for strconv. An open one is read with the
// file's decimal mark, and is refused if that is 0.
func plainNumber(cell string, mark byte) (string, bool) {
	cell = strings.Replace(cell, "−", "-", 1)
	switch open := isOpen(cell); {
	case open && mark == 0 || len(cell) > longestValue:
		return "", false
	case open && !strings.Contains(cell, string(mark)):
		return cell[:len(cell)-4] + cell[len(cell)-3:], true
	case simpleNumber.MatchString(cell):
		return strings.Replace(cell, ",", ".", 1), true
	case !groupedNumber.MatchString(cell):
		return "", false
	}
	if first := strings.IndexAny(cell, ".,"); groupMarks.Replace(cell) == cell {
		cell = strings.ReplaceAll(cell, cell[first:first+1], "")
	}
	return strings.Replace(groupMarks.Replace(cell), ",", ".", 1), true
}

// decimalMark returns the mark of the first number that leaves no doubt, or 0.
// Failing that, a clock's fraction can show that a mark is a decimal one, but
// not that the other is not: tools write clocks without regard to the locale.
func decimalMark(rows []row) byte {
	var ofClocks byte
	open := map[byte]bool{}
	const whole, marked = 1, 2
	var holds []int // by column; 682 beside 1.234 speaks for thousands
	for _, r := range rows {
		holds = append(holds, make([]int, max(len(r.cells)-len(holds), 0))...)
		for i, cell := range r.cells {
			switch at := strings.LastIndexAny(cell, ".,"); {
			case cell == "":
			case at < 0:
				holds[i] |= whole
			case isOpen(cell):
				open[cell[at]], holds[i] = true, holds[i]|marked
			case strings.Contains(cell[:at], ":"):
				if ofClocks == 0 && isWrittenTime(cell) {
					ofClocks = cell[at]
				}
			default:
				if plain, ok := plainNumber(cell, 0); ok && strings.Contains(plain, ".") {
					return cell[at]
				}
			}
		}
	}
	if len(open) == 1 && open[ofClocks] && !slices.Contains(holds, whole|marked) {
		return ofClocks
	}
	return 0
}

// scaled returns a plain number of units as a time, exactly if it has no
// exponent.
func scaled(plain string, unit time.Duration) (time.Duration, bool) {
	f, err := strconv.ParseFloat(plain, 64)
	if err != nil || math.Abs(f*float64(unit)) >= float64(MaxTime) {
		return 0, false
	}
	whole, fraction, _ := strings.Cut(plain, ".")
	n, err := strconv.ParseInt(whole, 10, 64)
	if err != nil || strings.ContainsAny(plain, "eE") {
		return time.Duration(math.Round(f * float64(unit))), true
	}
	part, _ := strconv.ParseFloat("0."+fraction, 64)
	return time.Duration(n)*unit + time.Duration(math.Round(math.Copysign(part, f)*float64(unit))), true
}
