package yamldoc

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// readAll reads a small schema that has a value of every sort.
func readAll(text string) (string, error) {
	root, err := Parse("f.yaml", []byte(text))
	if err != nil {
		return "", err
	}
	root.Keys("base", "name", "count", "share", "wait", "span", "open", "items")
	got := fmt.Sprintln(root.Get("name").Text(), root.Get("count").Int(1, 0, 20), root.Get("share").Number(0, 0, 1),
		root.Get("wait").Duration(time.Second), root.Get("span").Span(Span{}), root.Get("open").Bool())
	for _, item := range root.Get("items").List() {
		key, v := item.OneOf("left", "right")
		got += fmt.Sprintln(key, v.Choice("colour", []string{"red", "green"}), item.Need("size", "3").Text())
	}
	return got, root.Err()
}

func TestValues(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  " 1 0 1s {0s 0s} false\n",
		"name: 007\ncount: 010\nshare: .5":  "007 10 0.5 1s {0s 0s} false\n",
		"name: >\n  a\n  b\nopen: Yes":      "a b 1 0 1s {0s 0s} true\n",
		"wait: T#1m30s\nspan: 1 s .. 2.5 s": " 1 0 1m30s {1s 2.5s} false\n",
		"base: &b {size: 2, left: red}\nitems:\n- *b\n- {left: GREEN, <<: *b}\n- {<<: *b, size: 5}": " 1 0 1s {0s 0s} false\nleft 0 2\nleft 1 2\nleft 0 5\n",
	} {
		if got, err := readAll(text); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestMistakesGetTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"name: a\ncuont: 1":                         `f.yaml:2: the file has no key "cuont"; did you mean "count"?`,
		"\n\ncount: 1.5":                            `f.yaml:3: "count" must be a whole number from 0 to 20, not "1.5"`,
		"share: 0,5":                                `f.yaml:1: "share" must be a number from 0 to 1, not "0,5"`,
		"share: .nan":                               `f.yaml:1: "share" must be a number`,
		"name: a\nwait: 20":                         `f.yaml:2: "wait" must be a time above zero with its unit`,
		"wait: 900000h":                             `f.yaml:1: "wait" must be a time`,
		"wait:\nname: a":                            `f.yaml:1: "wait" must be a time above zero with its unit, such as 500ms, 2.5s or 1h, not nothing`,
		"span: 2s..1s":                              `f.yaml:1: "span" must be a time such as 2s, or a rising range`,
		"items:\n  left: red":                       `f.yaml:2: "items" must be a list`,
		"items:\n- left:red":                        `f.yaml:2: this entry of "items" must hold "key: value" pairs, with a space after each colon`,
		"items:\n- left: red":                       `f.yaml:2: this entry of "items" needs "size", as in "size: 3"`,
		"items:\n- left: red\n  right: red":         `f.yaml:3: this entry of "items" has both "left" and "right"`,
		"items:\n- {size: 1}":                       `f.yaml:2: this entry of "items" needs one of left and right`,
		"items:\n- {size: 1,\n   left: gren}":       `f.yaml:3: there is no colour "gren"; did you mean "green"?`,
		"name: a\nname: b":                          "f.yaml:2: ",
		"name: *a":                                  "f.yaml:1: nothing before this line is marked &a",
		"name: !start x":                            "f.yaml:1: a value cannot start with !",
		"items:\n" + strings.Repeat("- 1\n", 2001):  "limit of 2000",
		"#" + strings.Repeat(" ", MaxSize):          "limit of 256 KiB",
		"name: " + strings.Repeat("[", MaxSize-100): "limit of 32",
	} {
		if _, err := readAll(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("base: &b {size: 2, left: red}\nitems:\n- *b\n- {<<: *b, size: 5}\nname: |\n  a\n? span\n: !!str 1s..2s\n")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := readAll(text); err != nil && !strings.HasPrefix(err.Error(), "f.yaml:") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

func TestLargeFilesHaveLongLists(t *testing.T) {
	root, err := ParseLarge("f.yaml", []byte(strings.Repeat("- a\n", 2*MaxItems)))
	if err != nil || len(root.List()) != 2*MaxItems {
		t.Errorf("got %d items, %v", len(root.List()), err)
	}
}
