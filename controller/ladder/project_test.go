package ladder_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/ladder"
)

const declarations = `<?xml version="1.0" encoding="ISO-8859-1"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201" xmlns:xhtml="http://www.w3.org/1999/xhtml">
<types><dataTypes>
  <dataType name="Gear"><baseType><enum><values><value name="Low"/><value name="High"/></values></enum></baseType>
    <initialValue><simpleValue value="High"/></initialValue></dataType>
  <dataType name="Recipe"><baseType><struct>
    <variable name="gear"><type><derived name="Gear"/></type></variable>
    <variable name="label"><type><string length="8"/></type></variable>
    <variable name="amounts"><type><array><dimension lower="1" upper="3"/><baseType><INT/></baseType></array></type></variable>
  </struct></baseType></dataType>
</dataTypes><pous>
  <pou name="Count" pouType="program"><interface>
    <externalVars><variable name="ticks"><type><INT/></type></variable></externalVars>
  </interface><body><ST><xhtml:p><![CDATA[ticks := ticks + 1;]]></xhtml:p></ST></body></pou>
  <pou name="Dose" pouType="program"><interface>
    <externalVars><variable name="ticks"><type><INT/></type></variable></externalVars>
    <localVars><variable name="m" address="%QW1"><type><INT/></type></variable>
      <variable name="recipe"><type><derived name="Recipe"/></type><initialValue><structValue><value member="amounts"><arrayValue>
        <value repetitionValue="2"><simpleValue value="1"/></value><value><simpleValue value="100"/></value>
      </arrayValue></value></structValue></initialValue></variable></localVars>
  </interface><body><ST><xhtml:p><![CDATA[
IF recipe.gear = High THEN m := ticks + recipe.amounts[3]; END_IF;]]></xhtml:p></ST></body></pou>
</pous></types>
<instances><configurations><configuration name="c"><resource name="r">
  <task name="slow" priority="1" interval="T#30ms"><pouInstance name="first" typeName="Dose"/></task>
  <task name="quick" priority="0" interval="T#20ms"><pouInstance name="second" typeName="Count"/></task></resource>
  <globalVars><variable name="ticks" address="%QW0"><type><INT/></type><initialValue><simpleValue value="5"/></initialValue></variable></globalVars>
</configuration></configurations></instances></project>`

func TestDeclarationsAndTasks(t *testing.T) {
	expect(t, []byte(declarations), ladder.Position, "", "ticks=6,6,7,7,8,8,9 m=105,105,105,107,107,107,108")
	if c, _, _ := read([]byte(declarations), ladder.Position); c.Period() != 10*time.Millisecond {
		t.Errorf("the scan is %v, want 10ms", c.Period())
	}
	_, _, err := read([]byte(strings.Replace(declarations, "= High", "= Top", 1)), ladder.Position)
	if want := "x.xml:22:18: program Dose: Top is not declared"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

const codesysProject = "\ufeff" + `<project xmlns="http://www.plcopen.org/xml/tc6_0200"><types><pous/></types>
<instances><configurations><configuration name="Device"><resource name="Application">
  <task name="Late" interval="PT0.05S" priority="9"><pouInstance name="Show" typeName=""/></task>
  <task name="Early" interval="PT0.05S" priority="1"><pouInstance name="PLC_PRG" typeName=""/></task>
  <globalVars name="GVL"><variable name="q" address="%QX0.0"><type><BOOL/></type></variable>
    <variable name="a" address="%IX0.0"><type><BOOL/></type></variable></globalVars>
  <addData>
    <data name="http://www.3s-software.com/plcopenxml/pou"><pou name="PLC_PRG" pouType="program">
      <interface><outputVars><variable name="seen"><type><BOOL/></type></variable></outputVars></interface>
      <actions><action name="Look"><body><ST><xhtml>seen := GVL.a;</xhtml></ST></body></action></actions>
      <body><ST><xhtml>Look();</xhtml></ST><addData/></body></pou></data>
    <data name="http://www.3s-software.com/plcopenxml/pou"><pou name="Show" pouType="program">
      <body><ST><xhtml>q := PLC_PRG.seen;</xhtml></ST></body></pou></data>
  </addData>
</resource></configuration></configurations></instances></project>`

func TestCodesysProject(t *testing.T) {
	expect(t, []byte(codesysProject), ladder.Position, "a=010", "q=010")
	for want, change := range map[string][2]string{
		"program PLC_PRG: CFC is not supported": {"<addData/>", `<addData><data name="http://www.3s-software.com/plcopenxml/cfc"/></addData>`},
		"EXTENDS Base is not supported": {"</interface>", `<addData><data name="http://www.3s-software.com/plcopenxml/pouinheritance">` +
			"<Inheritance><Extends>Base</Extends></Inheritance></data></addData></interface>"},
		"methods and properties are not supported": {"Look();", "Show.Refresh();"},
	} {
		_, _, err := read([]byte(strings.Replace(codesysProject, change[0], change[1], 1)), ladder.Position)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for n := 0; n < len(declarations); n += 7 {
		if _, _, err := read([]byte(declarations[:n]), ladder.Position); err == nil || !strings.HasPrefix(err.Error(), "x.xml") {
			t.Fatalf("cut at byte %d: %v", n, err)
		}
	}
}

func tank(tb testing.TB, name string) []byte {
	data, err := os.ReadFile("../../assets/tank-" + name + ".xml")
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestTank(t *testing.T) {
	// The level rises to the upper sensor three times, and then drains away.
	const level = "LLS=01111111111110 MLS=00111011011100 ULS=00010001001000"
	for _, order := range []ladder.Order{ladder.Position, ladder.Document} {
		warnings := expect(t, tank(t, "c1"), order, level, "inv=11100000000001 outv=00011111111110") +
			expect(t, tank(t, "c2"), order, level, "inv=11100110110001 outv=00011001001110")
		if warnings != "" {
			t.Error(warnings)
		}
	}
}
