package iolog_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// clean is what every spelling below must read as.
const clean = `time,Tür AT %IX0.0,fan AT %QX0.0
0.000,0,0
1.500,1,1
2.250,0,1
61.000,0,0
`

var byName = iolog.Options{Outputs: []string{"F*"}}

func rewritten(text string, opts iolog.Options) (string, error) {
	rec, err := read(text, opts)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = iolog.Write(&out, rec)
	return out.String(), err
}

func checkReads(t *testing.T, name, text string, opts iolog.Options, want string) {
	t.Helper()
	if got, err := rewritten(text, opts); err != nil || got != want {
		t.Errorf("%s: %v\n%swant\n%s", name, err, got, want)
	}
}

// stamped is the clean log with another heading and other times.
func stamped(heading string, times ...string) string {
	return fmt.Sprintf("%s;Tür;fan\n%s;0;0\n%s;1;1\n%s;0;1\n%s;0;0\n", heading, times[0], times[1], times[2], times[3])
}

func encoded(e encoding.Encoding, text string) string {
	out, _ := e.NewEncoder().String(text)
	return out
}

func zipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func TestOurOwnHeaderSavedOtherwise(t *testing.T) {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	lines := strings.SplitAfter(clean, "\n")
	for name, text := range map[string]string{
		"semicolons and decimal commas": swap(",", ";", "X0.0", "X0.0", ".", ","),
		"tabs and CRLF":                 swap(",", "\t", "\n", "\r\n"),
		"bars and CR":                   swap(",", " | ", "\n", "\r"),
		"spaces":                        swap(",", "  "),
		"quotes":                        `"` + strings.TrimSuffix(swap(",", `","`, "\n", "\"\n\""), `"`),
		"byte-order mark":               "\ufeff" + clean,
		"UTF-16":                        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"UTF-16 with no mark":           encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":                  encoded(charmap.Windows1252, clean),
		"gzip":                          zipped(clean),
		"title":                         "sep=,\nLine 3,,\nExported,2026-03-02 06:00\n,,\n" + clean,
		"units":                         lines[0] + "s,bool,bool\n" + strings.Join(lines[1:], ""),
		"empty rows and an end marker":  swap("\n", "\n,,\n\n") + "//END,,\n\x1a",
		"trailing separators":           swap("\n", ",\n"),
		"words":                         lines[0] + "0,FALSE,off\n1.5,Wahr,ON\n2.25,FAUX,VERDADERO\n61,false,Aus\n",
		"empty for unchanged":           lines[0] + "0,0,0\n1.5,1,1\n2.25,0,\n61,,0\n",
		"capitals":                      swap("time", "TIME", "AT %IX", "at %ix"),
		"Siemens addresses":             swap("Tür AT %IX0.0", "Tür (E0.0)", "fan AT %QX0.0", "%Q0.0 fan"),
		"newest first":                  lines[0] + lines[4] + lines[3] + lines[2] + lines[1],
		"ring buffer":                   lines[0] + lines[4] + "//END\n" + lines[1] + lines[2] + lines[3],
		"a wider title":                 "Log of line 3, hall B, by Bob, rev 2\n" + clean,
		"a title like a header":         "Export time,Line,Operator\n" + clean,
		"a stray quote":                 "\"Line 3\n" + clean,
		"types":                         lines[0] + "TIME,BOOL,INT\n" + strings.Join(lines[1:], ""),
		"addresses in a second row":     "time,Tür,fan\ns,%I0.0,%Q0.0\n" + strings.Join(lines[1:], ""),
		"padded quotes":                 swap(",0", `, "0" `, ",1", ",'1'"),
		"a footer of two cells":         clean + "Rows:,4\n",
		"NumPy":                         "# " + swap(",", " "),
		"a row twice":                   clean + lines[4],
	} {
		checkReads(t, name, text, iolog.Options{}, clean)
	}
}

func TestSpellingsOfTime(t *testing.T) {
	for _, c := range [][]string{
		{"Zeit", "0,0", "1,5", "2,25", "61,0"},
		{"t [ms]", "0", "1500", "2250", "61000"},
		{"elapsedMs", "0", "1 500", "2 250", "61 000"},
		{"Timestamp", "1772431200", "1772431201.5", "1772431202.25", "1772431261"},
		{"Timestamp", "1772431200000", "1772431201500", "1772431202250", "1772431261000"},
		{"Time", "T#0s", "T#1s500ms", "PT2.25S", "1m 1s"},
		{"Time", "023:59:59.000", "024:00:00.500", "024:00:01.250", "024:01:00.000"},
		{"Time", "23:59:59", "00:00:00.5", "00:00:01,25", "00:01:00"},
		{"Time", "11:59:59 PM", "12:00:00.5 AM", "12:00:01:250 AM", "12:01 AM"},
		{"Time", "59:59.0", "00:00.5", "00:01.25", "01:00.0"},
		{"When", "2026-03-29T01:59:59+01:00", "2026-03-29T03:00:00.5+02:00", "2026-03-29T01:00:01.25Z", "20260329T010100"},
		{"Datum", "28.02.26 23:59:59", "01.03.26 00:00:00,5", "01.03.26 00:00:01,25", "01.03.26 00:01"},
		{"Date", "2/28/2026 23:59:59", "3/1/2026 0:00:00.5", "3/1/2026 0:00:01.25", "3/1/2026 0:01:00"},
		{"Date", "28-Feb-2026 23:59:59", "1-Mar-2026 0:00:00.5", "1-Mar-2026 0:00:01.25", "1-Mar-2026 0:01:00"},
		{"Date", "46083.25", "46083.2500173611", "46083.2500260417", "46083.2507060185"},
		{"Date;Time", "31/12/2025;23:59:59", "01/01/2026;00:00:00.5", "01/01/2026;00:00:01.25", "01/01/2026;00:01:00"},
		{"Date;Time;Millitm", "2026-03-02;06:00:00;0", "2026-03-02;06:00:01;500", "2026-03-02;06:00:02;250", "2026-03-02;06:01:01;0"},
		{"Date;Time", "31/12/2025;23:59:59", "01/01/2026;00:00:00.5", ";00:00:01.25", ";00:01:00"},
		{"Date;Time", "2026-03-02 00:00:00;23:59:59", "2026-03-03 00:00:00;00:00:00.5", "2026-03-03 00:00:00;00:00:01.25", "2026-03-03 00:00:00;00:01"},
		{"Time", "2026-10-25 02:59:59 CEST", "2026-10-25 02:00:00.5 CET", "2026-10-25 02:00:01.25 UTC+1", "Sun Oct 25 01:01:00 2026"},
		{"Time", "20260302060000", "2026年3月2日 06:00:01.5", "06:00:02.25 2026-03-02", "2026-03-02_06-01-01"},
		{"Time", "2026-Mar-02 06:00:00", "2 mars 2026 06:00:01.5", "02.03.2026 06:00:02 250", "02.03.2026 06.01.01"},
		{"Time (ms since start)", "0.0", "1500.0", "2250.0", "61000.0"},
		{"", "0.0", "1.5", "2.25", "61.0"},
		{"Stamp;elapsed", "06:00:00;0", "06:00:01;1500", "06:00:01;2250", "06:01:01;61000"},
		{"SeqNo;UTC Time;Time", "7;06:00;000:00:00.947", "8;06:00;000:00:02.447", "9;06:00;000:00:03.197", "10;06:01;000:01:01.947"},
	} {
		checkReads(t, fmt.Sprint(c), stamped(c[0], c[1:]...), byName, clean)
	}
}

func TestWhatCannotBeToldNamesItsFlag(t *testing.T) {
	for _, c := range []struct {
		text, flag string
		settle     func(*iolog.Options)
	}{
		{stamped("Time", "0", "1500", "2250", "61000"), "--time-unit", func(o *iolog.Options) { o.TimeUnit = time.Millisecond }},
		{stamped("Time [ms]", "0", "1,500", "2,250", "61,000"), "--decimal", func(o *iolog.Options) { o.DecimalMark = '.' }},
		{stamped("Time", "26-03-31 23:59:59", "26-04-01 0:00:00.5", "26-04-01 0:00:01.25", "26-04-01 0:01"), "--date-order ymd", func(o *iolog.Options) { o.DateOrder = iolog.YearFirst }},
		{stamped("X", "0.0", "1.5", "2.25", "61"), "--time-column", func(o *iolog.Options) { o.TimeColumn = "x" }},
		{stamped("Date", "1/3/2026 23:59:59", "2/3/2026 0:00:00.5", "2/3/2026 0:00:01.25", "2/3/2026 0:01"), "--date-order", func(o *iolog.Options) { o.DateOrder = iolog.DayFirst }},
	} {
		opts := byName
		if _, err := read(c.text, opts); err == nil || !strings.Contains(err.Error(), c.flag) {
			t.Errorf("got %v, want a word of %s", err, c.flag)
		}
		c.settle(&opts)
		checkReads(t, c.flag, c.text, opts, clean)
	}
}

const (
	smallVCD = "$timescale 10 ms $end $scope module top $end $var wire 1 ! Tür $end $var wire 1 $ fan $end $upscope $end\n" +
		"$enddefinitions $end #0 $dumpvars 0! 0$ $end #150 1! 1$ #225 0! #6100 b0 $\n"
	smallCODESYS = "[key]; [value]\nFlags; 16\n0.Variable; Tür\n0.Class; 0\n0.Data; \n; 0; 0\n; 1500; 1\n; 2250; 0\n" +
		"1.Variable; fan\n1.Data; \n; 0; 0\n; 1500; 1\n; 61000; 0\n"
	smallTwinCAT = "Name\tscope\nStarttime of export\t1\n\nName\tTür\tName\tfan\nData-Type\tBIT\tData-Type\tBIT\n\n" +
		"0\t0\t0\t0\n1500\t1\t1500,0\t1\n2250\t0\t61000\t0\nEOF\n"
	smallWinCC = "VarName;TimeString;VarValue;Validity;Time_ms\nTür;;0;1;45971000000\nfan;;0;1;45971000000\nTür;;-1;1;45971000017,3611\n" +
		"fan;;-1;1;45971000017,3611\nTür;;0;1;45971000026,0417\nfan;;0;0;45971000100\nfan;;0;1;45971000706,0185\n$RT_COUNT$;9;;;\n"
	smallLong = "tag,value,time_s\nTür,0,0\nTür,1,1.5\nTür,0,2.25\nfan,1,1.5\nfan,0,61\n"
)

func TestOtherLayouts(t *testing.T) {
	for _, text := range []string{smallVCD, smallCODESYS, smallTwinCAT, smallWinCC, smallLong} {
		checkReads(t, text, text, byName, clean)
	}
	checkReads(t, "fbSAT", "2\nin=REQ[0]; in=REQ[1]; out=CNF[1];\nin=REQ[1]; in=REQ[0]; out=CNF[1];\n", iolog.Options{},
		"time,x1 AT %IX0.0,z1 AT %QX0.0\n0.000,0,0\n0.100,1,1\n# gap\n0.200,1,0\n0.300,0,1\n")
	checkReads(t, "events", "case,activity,time\n1,open,06:00:00\n2,open,06:00:02\n1,shut,06:00:05\n", iolog.Options{Outputs: []string{"shut"}},
		"time,open AT %IX0.0,shut AT %QX0.0\n0.000,0,0\n1.000,1,0\n2.000,0,0\n6.000,0,1\n7.000,0,0\n# gap\n8.000,0,0\n9.000,1,0\n10.000,0,0\n")
}

func TestWhatLooksLikeSomethingElse(t *testing.T) {
	for name, text := range map[string]string{
		"a ring over midnight":        "time,Tür,fan\n00:00:01.25,0,1\n00:01:00,0,0\n23:59:59,0,0\n00:00:00.5,1,1\n",
		"tag by tag over midnight":    "tag,value,time\nTür,0,23:59:59\nTür,1,00:00:00.5\nTür,0,00:00:01.25\nfan,0,23:59:59\nfan,1,00:00:00.5\nfan,0,00:01:00\n",
		"clocks in another locale":    "time;Tür;fan\n6:00:00.0;0,000;0\n6:00:01.5;1,000;1\n6:00:02.25;0,000;1\n6:01:01.0;0,000;0\n",
		"a quote that never ends":     "t [s],Tür,fan,note\n0,0,0,a\n1.5,1,1,\"b\n2.25,0,1,c\n61,0,0,\"d,\ne\"\n",
		"spaces within the time":      "time Tür fan\n2026-03-02 06:00:00 0 0\n2026-03-02 06:00:01.5 1 1\n2026-03-02 06:00:02.25 0 1\n2026-03-02 06:01:01 0 0\n",
		"letter case in a long table": strings.Replace(smallLong, "Tür,1", "TU\u0308R,1", 1),
		"a wrapped heading":           stamped("\"Time\n[s]\"", "0", "1,5", "2,25", "61"),
		"other names in a long table": strings.Replace(smallLong, "tag,value", "_field,_value", 1),
	} {
		checkReads(t, name, text, byName, clean)
	}
	checkReads(t, "Booleans named like a long table", "t [s],signal,value\n0,0,1\n1,1,0\n", iolog.Options{Outputs: []string{"value"}},
		"time,signal AT %IX0.0,value AT %QX0.0\n0.000,0,1\n1.000,1,0\n")
	checkReads(t, "one name at two addresses", "t [s],Spare I0.6,Spare I0.7\n0,0,1\n", iolog.Options{},
		"time,Spare I0.6 AT %IX0.6,Spare I0.7 AT %IX0.7\n0.000,0,1\n")
}

func TestCountersAreSignalsOnlyByName(t *testing.T) {
	text := "t [s],ticks,cycle_time_ms,fan\n"
	for i := range 10 {
		text += fmt.Sprintf("%d,%d,%d,%d\n", i, 7+i*i, 100+i/3, i%2)
	}
	for outputs, want := range map[string]int{"fan": 2, "ticks": 3} {
		rec, err := read(text, iolog.Options{Outputs: []string{outputs}})
		if err != nil || len(rec.Tags.All()) != want || tag.Index(rec.Tags.Inputs, "cycle_time_ms") < 0 {
			t.Errorf("with the output %s: %v, %v", outputs, rec, err)
		}
	}
}

func TestWorkbook(t *testing.T) {
	book, start := excelize.NewFile(), time.Date(2026, 3, 2, 23, 59, 59, 0, time.UTC)
	for i, cells := range [][]any{
		{"Line 3"}, {}, {"Stamp", "Tür", "fan"}, {start, false, 0},
		{start.Add(1500 * time.Millisecond), true, 1}, {start.Add(2250 * time.Millisecond), false}, {start.Add(61 * time.Second), nil, 0},
	} {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &cells); err != nil {
			t.Fatal(err)
		}
	}
	file, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	checkReads(t, "xlsx", file.String(), byName, clean)
}

func TestShaping(t *testing.T) {
	tags, err := tagfile.Parse("tags.yaml", []byte("inputs:\n- {name: Tür, column: word, bit: 2, invert: true}\noutputs:\n- {name: fan, column: word, bit: 0}\n"))
	if err != nil {
		t.Fatal(err)
	}
	checkReads(t, "packed", "t [s],word\n0,4\n1.5,16#01\n2.25,5\n61,0x4\n", iolog.Options{Tags: tags}, clean)
	bouncing := strings.Replace(clean, "2.250", "1.504,0,1\n1.508,1,1\n1.800,0,1\n1.803,1,1\n2.250", 1)
	checkReads(t, "bounce", bouncing, iolog.Options{Debounce: 20 * time.Millisecond}, clean)
	known, _ := read(clean, iolog.Options{})
	checkReads(t, "like a controller", smallLong, iolog.Options{Like: known.Tags}, clean)
	checkReads(t, "reals, texts and shared stamps", "time;level;note;fan\n0,0;1.234,5;a;0\n0,0;1.234,5;a;1\n1,0;-0,25;b;1\n", byName,
		"time,level_x1000 AT %ID0,fan AT %QX0.0\n0.000,1234500,0\n0.001,1234500,1\n1.000,-250,1\n")
}

func TestForeignMistakes(t *testing.T) {
	for _, c := range []struct {
		text string
		opts iolog.Options
		want string
	}{
		{smallLong, iolog.Options{}, "a.csv: nothing says which signals are inputs and which are outputs. They are:\n  Tür, fan"},
		{smallLong, iolog.Options{Outputs: []string{"pump"}}, `a.csv: --outputs names "pump", which matches no signal`},
		{smallLong, iolog.Options{Inputs: []string{"*"}, Outputs: []string{"fan"}}, `a.csv: both --inputs and --outputs name "fan"`},
		{strings.Replace(clean, "1.500", "#N/A", 1), byName, `a.csv:3: column "time" holds "#N/A"`},
		{strings.Replace(clean, "1.500", "#N/A", 1), iolog.Options{}, `a.csv:3: column "time" holds "#N/A"`},
		{strings.Replace(smallLong, "fan,0,", "fan,?,", 1), byName, `a.csv:6: column "fan" holds "?"`},
		{stamped("Time", "6:00:00", "6:00:09", "6:00:05", "6:00:10"), byName, "a.csv:4: the time 6:00:05 is not after 6:00:09"},
		{stamped("Time", "30.02.2026 6:00", "30.02.2026 6:01", "30.02.2026 6:02", "30.02.2026 6:03"), byName, `a.csv:2: "30.02.2026 6:00" is no date`},
		{strings.Replace(smallVCD, "0!", "0?", 1), byName, `a.csv:2: the code "?" is not declared`},
		{"<log>\n<trace><event></event></trace></log>", byName, "a.csv:2: the event has no concept:name"},
		{"3\nin=REQ[0];\n", iolog.Options{}, "a.csv:1: it promises 3 scenarios, and holds 1"},
		{"time;n;fan\n6:00:00.5;682;0\n6:00:01.5;1.234;0\n", byName, `a.csv:3: column "n" holds "1.234", whose mark may be`},
		{"t [s],größe,Tür,fan\n0,0,0,\xff\n", byName, "a.csv:2: a byte that is not UTF-8"},
		{"PK\x03\x04 torn", byName, "a.csv: not a readable .xlsx"},
		{zipped(clean)[:40], iolog.Options{}, "a.csv:2: unexpected EOF"},
		{"0,0,0\n1,1,1\n", byName, "a.csv: no header was found"},
	} {
		if _, err := read(c.text, c.opts); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestALongLogOfOurOwnIsStreamed(t *testing.T) {
	text := []byte("time,a AT %IX0.0\n")
	for n := range 50_000 {
		text = fmt.Appendf(text, "%d.000,%d\n", n, n%2)
	}
	source := bytes.NewReader(text)
	log, err := iolog.NewReader(source, "a.csv", iolog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if log.Format() != "Understudy log" || source.Len() < len(text)/2 {
		t.Errorf("it is taken for a %s, and %d of %d bytes are unread", log.Format(), source.Len(), len(text))
	}
}

func TestAWrapFarIntoAFileIsStreamedInOrder(t *testing.T) {
	const rows, oldest = 20_000, 15_000
	text := []byte("time,a AT %IX0.0\n")
	for i := range rows {
		n := (i + rows - oldest) % rows
		text = fmt.Appendf(text, "%d.000,%d\n", n, n%2)
	}
	path := filepath.Join(t.TempDir(), "ring.csv")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := iolog.Open(path, iolog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close() //nolint:errcheck // it is only read
	for n := range rows {
		if row, err := log.Next(); err != nil || row.Time != time.Duration(n)*time.Second {
			t.Fatalf("row %d is at %v (%v)", n, row.Time, err)
		}
	}
}

func TestXESAndVCDReadBack(t *testing.T) {
	const text = "time,<a&b> AT %IX0.0,level AT %IW0,fan AT %QX0.0\n1.000,0,-5,0\n1.5001,1,7,1\n2.000,1,7,1\n# gap\n9.000,0,7,1\n9.500,1,7,0\n10.000,1,7,0\n"
	rec, err := read(text, iolog.Options{})
	var xes, vcd strings.Builder
	if err != nil || iolog.WriteXES(&xes, rec, "<A&B>=1") != nil || iolog.WriteVCD(&vcd, rec) != nil {
		t.Fatal(err)
	}
	checkReads(t, "XES", xes.String(), iolog.Options{}, text)
	checkReads(t, "VCD", vcd.String(), iolog.Options{}, text)
	if n := strings.Count(xes.String(), "<trace>"); n != 3 || !strings.Contains(xes.String(), `value="&lt;a&amp;b&gt;=1 &amp; level=7"`) {
		t.Errorf("%d traces, want 3, with merged events:\n%s", n, &xes)
	}
	if err := iolog.WriteXES(io.Discard, rec, "fan=2"); err == nil {
		t.Error("a reset that never occurs is taken")
	}
}

func FuzzReadForeign(f *testing.F) {
	for _, text := range []string{
		smallVCD, smallCODESYS, smallTwinCAT, smallWinCC, smallLong, "1\nin=REQ[0]; out=CNF[1];\n",
		stamped("Date;Time", "31/12/2025;23:59:59", "01/01/2026;00:00:00.5", "1 Jan 2026;1:00 AM", "01/01/2026;T#2h"),
		`<log><trace><event><string key="concept:name" value="a"/><date key="time:timestamp" value="2026-03-02T06:00:00Z"/></event></trace></log>`,
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		rec, err := read(text, iolog.Options{AnySide: true, Debounce: time.Millisecond})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "a.csv") {
				t.Errorf("%q does not name the file", err)
			}
			return
		}
		checkSurvivesWriting(t, rec)
	})
}

func checkSurvivesWriting(t *testing.T, rec *tag.Recording) {
	var file strings.Builder
	if err := iolog.Write(&file, rec); err != nil {
		t.Fatal(err)
	}
	checkReads(t, "what was read", file.String(), iolog.Options{}, file.String())
}
