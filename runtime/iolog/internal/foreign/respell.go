package foreign

import (
	"regexp"
	"strings"
)

// respellings put the rarer ways to write a date and time into the usual ones.
// They apply in turn, to text in lower case.
var respellings = []struct {
	from *regexp.Regexp
	to   string
}{
	{regexp.MustCompile(`^((?:19|20)\d\d)(\d\d)(\d\d)[t_ -]?(\d\d):?(\d\d):?(\d\d(?:\D.*)?)$`), "$1-$2-$3 $4:$5:$6"}, // 20260302T060000
	{regexp.MustCompile(`^(\d{4})[.年년] ?(\d\d?)[.月월] ?(\d\d?)[.日일] ?`), "$1-$2-$3 "},                                 // 2026. 03. 02.
	{regexp.MustCompile(`^(\d{4})[-/ ](\pL{3,})[-/ ](\d\d?)`), "$3-$2-$1"},                                           // 2026-Mar-02
	{regexp.MustCompile(`^(?:\pL+ )?(\pL{3} \d\d?) (\d\d?:.*) (\d{4})$`), "$1 $3 $2"},                                // Mon Mar 2 06:00:00 2026
	{regexp.MustCompile(`^(\d\d?:[\d:.,]*\d(?: [ap]m)?),? (\d+[-/.]\d+[-/.]\d+)$`), "$2 $1"},                         // 06:00:00 02.03.2026
	{regexp.MustCompile(`^(\d+[-/.]\d+[-/.]\d+[t_ -]\d\d?)[-.](\d\d)[-.](\d\d)`), "$1:$2:$3"},                        // 2026-03-02 06.00.00
	{regexp.MustCompile(`(:\d\d:\d\d) (\d{3})$`), "$1.$2"},                                                           // 06:00:00 250
	{regexp.MustCompile(`(utc|gmt)([-+])(\d)$`), "${2}0$3"},                                                          // UTC+1
}

// zones are the offsets of the usual abbreviations. Only the step between a
// zone's winter and summer matters, as times are counted from the first row.
var zones = map[string]string{
	"wet": "+00", "west": "+01", "bst": "+01", "cet": "+01", "cest": "+02", "mez": "+01", "mesz": "+02", "eet": "+02", "eest": "+03",
	"est": "-05", "edt": "-04", "cst": "-06", "cdt": "-05", "mst": "-07", "mdt": "-06", "pst": "-08", "pdt": "-07", "jst": "+09", "kst": "+09",
}

func respelled(text string) string {
	for _, r := range respellings {
		text = r.from.ReplaceAllString(text, r.to)
	}
	at := strings.LastIndexByte(text, ' ') + 1
	if offset, ok := zones[text[at:]]; ok {
		return text[:at] + offset
	}
	return text
}
