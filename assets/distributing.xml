<?xml version="1.0" encoding="utf-8"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201" xmlns:xhtml="http://www.w3.org/1999/xhtml">
  <fileHeader companyName="Understudy" productName="Understudy" productVersion="1" creationDateTime="2026-12-21T00:00:00"/>
  <contentHeader name="Distributing">
    <coordinateInfo>
      <fbd>
        <scaling x="10" y="10"/>
      </fbd>
      <ld>
        <scaling x="10" y="10"/>
      </ld>
      <sfc>
        <scaling x="10" y="10"/>
      </sfc>
    </coordinateInfo>
  </contentHeader>
  <types>
    <dataTypes/>
    <pous>
      <pou name="Distributing" pouType="program">
        <interface>
          <localVars>
            <variable name="start_but" address="%IX0.0">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Start button</xhtml:p>
              </documentation>
            </variable>
            <variable name="stop_but" address="%IX0.1">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Stop button, held until the cycle ends</xhtml:p>
              </documentation>
            </variable>
            <variable name="aut_man" address="%IX0.2">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Selector: 0 runs on, 1 moves one part for each start</xhtml:p>
              </documentation>
            </variable>
            <variable name="emerg_but" address="%IX0.3">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Emergency stop is pressed</xhtml:p>
              </documentation>
            </variable>
            <variable name="empty" address="%IX0.4">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>The magazine is empty</xhtml:p>
              </documentation>
            </variable>
            <variable name="retracted" address="%IX0.5">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>The cylinder has pushed a part to the stop</xhtml:p>
              </documentation>
            </variable>
            <variable name="extended" address="%IX0.6">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>The cylinder is at rest</xhtml:p>
              </documentation>
            </variable>
            <variable name="at_magazine" address="%IX0.7">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>The arm is at the magazine</xhtml:p>
              </documentation>
            </variable>
            <variable name="at_client" address="%IX1.0">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>The arm is at the next station</xhtml:p>
              </documentation>
            </variable>
            <variable name="vac_on" address="%IX1.1">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>The suction cup holds a part</xhtml:p>
              </documentation>
            </variable>
            <variable name="start_led" address="%QX0.0">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Lamp: ready to start</xhtml:p>
              </documentation>
            </variable>
            <variable name="reset_led" address="%QX0.1">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Lamp: release the emergency stop</xhtml:p>
              </documentation>
            </variable>
            <variable name="mag_empty" address="%QX0.2">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Lamp: refill the magazine</xhtml:p>
              </documentation>
            </variable>
            <variable name="retract" address="%QX0.3">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Push a part out</xhtml:p>
              </documentation>
            </variable>
            <variable name="vacuum_on" address="%QX0.4">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Suck</xhtml:p>
              </documentation>
            </variable>
            <variable name="vacuum_off" address="%QX0.5">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Blow off</xhtml:p>
              </documentation>
            </variable>
            <variable name="to_magazine" address="%QX0.6">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Swing to the magazine</xhtml:p>
              </documentation>
            </variable>
            <variable name="to_client" address="%QX0.7">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Swing to the next station</xhtml:p>
              </documentation>
            </variable>
          </localVars>
          <localVars>
            <variable name="Ready">
              <type>
                <BOOL/>
              </type>
              <initialValue>
                <simpleValue value="TRUE"/>
              </initialValue>
              <documentation>
                <xhtml:p>Step</xhtml:p>
              </documentation>
            </variable>
            <variable name="Pushing">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Step</xhtml:p>
              </documentation>
            </variable>
            <variable name="Fetching">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Step</xhtml:p>
              </documentation>
            </variable>
            <variable name="Gripping">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Step</xhtml:p>
              </documentation>
            </variable>
            <variable name="Unclamping">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Step</xhtml:p>
              </documentation>
            </variable>
            <variable name="Carrying">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Step</xhtml:p>
              </documentation>
            </variable>
            <variable name="Releasing">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Step</xhtml:p>
              </documentation>
            </variable>
            <variable name="Starved">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Step</xhtml:p>
              </documentation>
            </variable>
            <variable name="Halted">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Step</xhtml:p>
              </documentation>
            </variable>
          </localVars>
        </interface>
        <body>
          <LD>
            <comment localId="1" width="660" height="40">
              <position x="20" y="20"/>
              <content>
                <xhtml:p>The part is handed over. Wait for a refill, stop, or go on with the next.</xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="2" width="10" height="40">
              <position x="20" y="80"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="3" negated="false" width="30" height="20">
              <position x="90" y="90"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="2">
                  <position x="90" y="100"/>
                  <position x="30" y="100"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Releasing</variable>
            </contact>
            <contact localId="4" negated="true" width="30" height="20">
              <position x="220" y="90"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="3">
                  <position x="220" y="100"/>
                  <position x="120" y="100"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>vac_on</variable>
            </contact>
            <contact localId="5" negated="false" width="30" height="20">
              <position x="350" y="90"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="4">
                  <position x="350" y="100"/>
                  <position x="250" y="100"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>empty</variable>
            </contact>
            <coil localId="6" negated="false" storage="set" width="30" height="20">
              <position x="580" y="90"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="5">
                  <position x="580" y="100"/>
                  <position x="380" y="100"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Starved</variable>
            </coil>
            <coil localId="7" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="140"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="5">
                  <position x="580" y="150"/>
                  <position x="550" y="150"/>
                  <position x="550" y="100"/>
                  <position x="380" y="100"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Releasing</variable>
            </coil>
            <rightPowerRail localId="8" width="10" height="90">
              <position x="670" y="80"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="6">
                  <position x="670" y="100"/>
                  <position x="610" y="100"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="7">
                  <position x="670" y="150"/>
                  <position x="610" y="150"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="9" width="10" height="40">
              <position x="20" y="200"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="10" negated="false" width="30" height="20">
              <position x="90" y="210"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="9">
                  <position x="90" y="220"/>
                  <position x="30" y="220"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Releasing</variable>
            </contact>
            <contact localId="11" negated="true" width="30" height="20">
              <position x="220" y="210"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="10">
                  <position x="220" y="220"/>
                  <position x="120" y="220"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>vac_on</variable>
            </contact>
            <contact localId="12" negated="false" width="30" height="20">
              <position x="350" y="210"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="11">
                  <position x="350" y="220"/>
                  <position x="250" y="220"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>stop_but</variable>
            </contact>
            <contact localId="13" negated="false" width="30" height="20">
              <position x="350" y="260"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="11">
                  <position x="350" y="270"/>
                  <position x="320" y="270"/>
                  <position x="320" y="220"/>
                  <position x="250" y="220"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>aut_man</variable>
            </contact>
            <coil localId="14" negated="false" storage="set" width="30" height="20">
              <position x="580" y="210"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="12">
                  <position x="580" y="220"/>
                  <position x="380" y="220"/>
                </connection>
                <connection refLocalId="13">
                  <position x="580" y="220"/>
                  <position x="550" y="220"/>
                  <position x="550" y="270"/>
                  <position x="380" y="270"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </coil>
            <coil localId="15" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="260"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="12">
                  <position x="580" y="270"/>
                  <position x="550" y="270"/>
                  <position x="550" y="220"/>
                  <position x="380" y="220"/>
                </connection>
                <connection refLocalId="13">
                  <position x="580" y="270"/>
                  <position x="380" y="270"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Releasing</variable>
            </coil>
            <rightPowerRail localId="16" width="10" height="90">
              <position x="670" y="200"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="14">
                  <position x="670" y="220"/>
                  <position x="610" y="220"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="15">
                  <position x="670" y="270"/>
                  <position x="610" y="270"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="17" width="10" height="40">
              <position x="20" y="320"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="18" negated="false" width="30" height="20">
              <position x="90" y="330"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="17">
                  <position x="90" y="340"/>
                  <position x="30" y="340"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Releasing</variable>
            </contact>
            <contact localId="19" negated="true" width="30" height="20">
              <position x="220" y="330"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="18">
                  <position x="220" y="340"/>
                  <position x="120" y="340"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>vac_on</variable>
            </contact>
            <coil localId="20" negated="false" storage="set" width="30" height="20">
              <position x="580" y="330"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="19">
                  <position x="580" y="340"/>
                  <position x="250" y="340"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Pushing</variable>
            </coil>
            <coil localId="21" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="380"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="19">
                  <position x="580" y="390"/>
                  <position x="550" y="390"/>
                  <position x="550" y="340"/>
                  <position x="250" y="340"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Releasing</variable>
            </coil>
            <rightPowerRail localId="22" width="10" height="90">
              <position x="670" y="320"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="20">
                  <position x="670" y="340"/>
                  <position x="610" y="340"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="21">
                  <position x="670" y="390"/>
                  <position x="610" y="390"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <comment localId="23" width="660" height="40">
              <position x="20" y="440"/>
              <content>
                <xhtml:p>At rest. The safety relay, not this program, stops a cycle that is under way.</xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="24" width="10" height="40">
              <position x="20" y="500"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="25" negated="false" width="30" height="20">
              <position x="90" y="510"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="24">
                  <position x="90" y="520"/>
                  <position x="30" y="520"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Starved</variable>
            </contact>
            <contact localId="26" negated="true" width="30" height="20">
              <position x="220" y="510"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="25">
                  <position x="220" y="520"/>
                  <position x="120" y="520"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>empty</variable>
            </contact>
            <contact localId="27" negated="true" width="30" height="20">
              <position x="350" y="510"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="26">
                  <position x="350" y="520"/>
                  <position x="250" y="520"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>emerg_but</variable>
            </contact>
            <coil localId="28" negated="false" storage="set" width="30" height="20">
              <position x="580" y="510"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="27">
                  <position x="580" y="520"/>
                  <position x="380" y="520"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </coil>
            <coil localId="29" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="560"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="27">
                  <position x="580" y="570"/>
                  <position x="550" y="570"/>
                  <position x="550" y="520"/>
                  <position x="380" y="520"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Starved</variable>
            </coil>
            <rightPowerRail localId="30" width="10" height="90">
              <position x="670" y="500"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="28">
                  <position x="670" y="520"/>
                  <position x="610" y="520"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="29">
                  <position x="670" y="570"/>
                  <position x="610" y="570"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="31" width="10" height="40">
              <position x="20" y="620"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="32" negated="false" width="30" height="20">
              <position x="90" y="630"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="31">
                  <position x="90" y="640"/>
                  <position x="30" y="640"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Halted</variable>
            </contact>
            <contact localId="33" negated="true" width="30" height="20">
              <position x="220" y="630"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="32">
                  <position x="220" y="640"/>
                  <position x="120" y="640"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>emerg_but</variable>
            </contact>
            <coil localId="34" negated="false" storage="set" width="30" height="20">
              <position x="580" y="630"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="33">
                  <position x="580" y="640"/>
                  <position x="250" y="640"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </coil>
            <coil localId="35" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="680"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="33">
                  <position x="580" y="690"/>
                  <position x="550" y="690"/>
                  <position x="550" y="640"/>
                  <position x="250" y="640"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Halted</variable>
            </coil>
            <rightPowerRail localId="36" width="10" height="90">
              <position x="670" y="620"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="34">
                  <position x="670" y="640"/>
                  <position x="610" y="640"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="35">
                  <position x="670" y="690"/>
                  <position x="610" y="690"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="37" width="10" height="40">
              <position x="20" y="740"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="38" negated="false" width="30" height="20">
              <position x="90" y="750"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="37">
                  <position x="90" y="760"/>
                  <position x="30" y="760"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </contact>
            <contact localId="39" negated="false" width="30" height="20">
              <position x="220" y="750"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="38">
                  <position x="220" y="760"/>
                  <position x="120" y="760"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>emerg_but</variable>
            </contact>
            <coil localId="40" negated="false" storage="set" width="30" height="20">
              <position x="580" y="750"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="39">
                  <position x="580" y="760"/>
                  <position x="250" y="760"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Halted</variable>
            </coil>
            <coil localId="41" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="800"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="39">
                  <position x="580" y="810"/>
                  <position x="550" y="810"/>
                  <position x="550" y="760"/>
                  <position x="250" y="760"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </coil>
            <rightPowerRail localId="42" width="10" height="90">
              <position x="670" y="740"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="40">
                  <position x="670" y="760"/>
                  <position x="610" y="760"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="41">
                  <position x="670" y="810"/>
                  <position x="610" y="810"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="43" width="10" height="40">
              <position x="20" y="860"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="44" negated="false" width="30" height="20">
              <position x="90" y="870"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="43">
                  <position x="90" y="880"/>
                  <position x="30" y="880"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </contact>
            <contact localId="45" negated="false" width="30" height="20">
              <position x="220" y="870"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="44">
                  <position x="220" y="880"/>
                  <position x="120" y="880"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>empty</variable>
            </contact>
            <coil localId="46" negated="false" storage="set" width="30" height="20">
              <position x="580" y="870"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="45">
                  <position x="580" y="880"/>
                  <position x="250" y="880"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Starved</variable>
            </coil>
            <coil localId="47" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="920"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="45">
                  <position x="580" y="930"/>
                  <position x="550" y="930"/>
                  <position x="550" y="880"/>
                  <position x="250" y="880"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </coil>
            <rightPowerRail localId="48" width="10" height="90">
              <position x="670" y="860"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="46">
                  <position x="670" y="880"/>
                  <position x="610" y="880"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="47">
                  <position x="670" y="930"/>
                  <position x="610" y="930"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="49" width="10" height="40">
              <position x="20" y="980"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="50" negated="false" width="30" height="20">
              <position x="90" y="990"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="49">
                  <position x="90" y="1000"/>
                  <position x="30" y="1000"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </contact>
            <contact localId="51" negated="false" width="30" height="20">
              <position x="220" y="990"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="50">
                  <position x="220" y="1000"/>
                  <position x="120" y="1000"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>start_but</variable>
            </contact>
            <coil localId="52" negated="false" storage="set" width="30" height="20">
              <position x="580" y="990"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="51">
                  <position x="580" y="1000"/>
                  <position x="250" y="1000"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Pushing</variable>
            </coil>
            <coil localId="53" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="1040"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="51">
                  <position x="580" y="1050"/>
                  <position x="550" y="1050"/>
                  <position x="550" y="1000"/>
                  <position x="250" y="1000"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </coil>
            <rightPowerRail localId="54" width="10" height="90">
              <position x="670" y="980"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="52">
                  <position x="670" y="1000"/>
                  <position x="610" y="1000"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="53">
                  <position x="670" y="1050"/>
                  <position x="610" y="1050"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <comment localId="55" width="660" height="40">
              <position x="20" y="1100"/>
              <content>
                <xhtml:p>The cycle: push a part out, fetch it, and carry it over once the cylinder has let go.</xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="56" width="10" height="40">
              <position x="20" y="1160"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="57" negated="false" width="30" height="20">
              <position x="90" y="1170"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="56">
                  <position x="90" y="1180"/>
                  <position x="30" y="1180"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Pushing</variable>
            </contact>
            <contact localId="58" negated="false" width="30" height="20">
              <position x="220" y="1170"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="57">
                  <position x="220" y="1180"/>
                  <position x="120" y="1180"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>retracted</variable>
            </contact>
            <coil localId="59" negated="false" storage="set" width="30" height="20">
              <position x="580" y="1170"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="58">
                  <position x="580" y="1180"/>
                  <position x="250" y="1180"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Fetching</variable>
            </coil>
            <coil localId="60" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="1220"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="58">
                  <position x="580" y="1230"/>
                  <position x="550" y="1230"/>
                  <position x="550" y="1180"/>
                  <position x="250" y="1180"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Pushing</variable>
            </coil>
            <rightPowerRail localId="61" width="10" height="90">
              <position x="670" y="1160"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="59">
                  <position x="670" y="1180"/>
                  <position x="610" y="1180"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="60">
                  <position x="670" y="1230"/>
                  <position x="610" y="1230"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="62" width="10" height="40">
              <position x="20" y="1280"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="63" negated="false" width="30" height="20">
              <position x="90" y="1290"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="62">
                  <position x="90" y="1300"/>
                  <position x="30" y="1300"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Fetching</variable>
            </contact>
            <contact localId="64" negated="false" width="30" height="20">
              <position x="220" y="1290"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="63">
                  <position x="220" y="1300"/>
                  <position x="120" y="1300"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>at_magazine</variable>
            </contact>
            <coil localId="65" negated="false" storage="set" width="30" height="20">
              <position x="580" y="1290"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="64">
                  <position x="580" y="1300"/>
                  <position x="250" y="1300"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Gripping</variable>
            </coil>
            <coil localId="66" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="1340"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="64">
                  <position x="580" y="1350"/>
                  <position x="550" y="1350"/>
                  <position x="550" y="1300"/>
                  <position x="250" y="1300"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Fetching</variable>
            </coil>
            <rightPowerRail localId="67" width="10" height="90">
              <position x="670" y="1280"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="65">
                  <position x="670" y="1300"/>
                  <position x="610" y="1300"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="66">
                  <position x="670" y="1350"/>
                  <position x="610" y="1350"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="68" width="10" height="40">
              <position x="20" y="1400"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="69" negated="false" width="30" height="20">
              <position x="90" y="1410"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="68">
                  <position x="90" y="1420"/>
                  <position x="30" y="1420"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Gripping</variable>
            </contact>
            <contact localId="70" negated="false" width="30" height="20">
              <position x="220" y="1410"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="69">
                  <position x="220" y="1420"/>
                  <position x="120" y="1420"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>vac_on</variable>
            </contact>
            <coil localId="71" negated="false" storage="set" width="30" height="20">
              <position x="580" y="1410"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="70">
                  <position x="580" y="1420"/>
                  <position x="250" y="1420"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Unclamping</variable>
            </coil>
            <coil localId="72" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="1460"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="70">
                  <position x="580" y="1470"/>
                  <position x="550" y="1470"/>
                  <position x="550" y="1420"/>
                  <position x="250" y="1420"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Gripping</variable>
            </coil>
            <rightPowerRail localId="73" width="10" height="90">
              <position x="670" y="1400"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="71">
                  <position x="670" y="1420"/>
                  <position x="610" y="1420"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="72">
                  <position x="670" y="1470"/>
                  <position x="610" y="1470"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="74" width="10" height="40">
              <position x="20" y="1520"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="75" negated="false" width="30" height="20">
              <position x="90" y="1530"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="74">
                  <position x="90" y="1540"/>
                  <position x="30" y="1540"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Unclamping</variable>
            </contact>
            <contact localId="76" negated="false" width="30" height="20">
              <position x="220" y="1530"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="75">
                  <position x="220" y="1540"/>
                  <position x="120" y="1540"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>extended</variable>
            </contact>
            <coil localId="77" negated="false" storage="set" width="30" height="20">
              <position x="580" y="1530"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="76">
                  <position x="580" y="1540"/>
                  <position x="250" y="1540"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Carrying</variable>
            </coil>
            <coil localId="78" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="1580"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="76">
                  <position x="580" y="1590"/>
                  <position x="550" y="1590"/>
                  <position x="550" y="1540"/>
                  <position x="250" y="1540"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Unclamping</variable>
            </coil>
            <rightPowerRail localId="79" width="10" height="90">
              <position x="670" y="1520"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="77">
                  <position x="670" y="1540"/>
                  <position x="610" y="1540"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="78">
                  <position x="670" y="1590"/>
                  <position x="610" y="1590"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="80" width="10" height="40">
              <position x="20" y="1640"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="81" negated="false" width="30" height="20">
              <position x="90" y="1650"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="80">
                  <position x="90" y="1660"/>
                  <position x="30" y="1660"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Carrying</variable>
            </contact>
            <contact localId="82" negated="false" width="30" height="20">
              <position x="220" y="1650"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="81">
                  <position x="220" y="1660"/>
                  <position x="120" y="1660"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>at_client</variable>
            </contact>
            <coil localId="83" negated="false" storage="set" width="30" height="20">
              <position x="580" y="1650"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="82">
                  <position x="580" y="1660"/>
                  <position x="250" y="1660"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Releasing</variable>
            </coil>
            <coil localId="84" negated="false" storage="reset" width="30" height="20">
              <position x="580" y="1700"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="82">
                  <position x="580" y="1710"/>
                  <position x="550" y="1710"/>
                  <position x="550" y="1660"/>
                  <position x="250" y="1660"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Carrying</variable>
            </coil>
            <rightPowerRail localId="85" width="10" height="90">
              <position x="670" y="1640"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="83">
                  <position x="670" y="1660"/>
                  <position x="610" y="1660"/>
                </connection>
              </connectionPointIn>
              <connectionPointIn>
                <relPosition x="0" y="70"/>
                <connection refLocalId="84">
                  <position x="670" y="1710"/>
                  <position x="610" y="1710"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <comment localId="86" width="660" height="40">
              <position x="20" y="1760"/>
              <content>
                <xhtml:p>The lamps.</xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="87" width="10" height="40">
              <position x="20" y="1820"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="88" negated="false" width="30" height="20">
              <position x="90" y="1830"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="87">
                  <position x="90" y="1840"/>
                  <position x="30" y="1840"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Ready</variable>
            </contact>
            <coil localId="89" negated="false" width="30" height="20">
              <position x="580" y="1830"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="88">
                  <position x="580" y="1840"/>
                  <position x="120" y="1840"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>start_led</variable>
            </coil>
            <rightPowerRail localId="90" width="10" height="40">
              <position x="670" y="1820"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="89">
                  <position x="670" y="1840"/>
                  <position x="610" y="1840"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="91" width="10" height="40">
              <position x="20" y="1890"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="92" negated="false" width="30" height="20">
              <position x="90" y="1900"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="91">
                  <position x="90" y="1910"/>
                  <position x="30" y="1910"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Halted</variable>
            </contact>
            <coil localId="93" negated="false" width="30" height="20">
              <position x="580" y="1900"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="92">
                  <position x="580" y="1910"/>
                  <position x="120" y="1910"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>reset_led</variable>
            </coil>
            <rightPowerRail localId="94" width="10" height="40">
              <position x="670" y="1890"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="93">
                  <position x="670" y="1910"/>
                  <position x="610" y="1910"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="95" width="10" height="40">
              <position x="20" y="1960"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="96" negated="false" width="30" height="20">
              <position x="90" y="1970"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="95">
                  <position x="90" y="1980"/>
                  <position x="30" y="1980"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Starved</variable>
            </contact>
            <coil localId="97" negated="false" width="30" height="20">
              <position x="580" y="1970"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="96">
                  <position x="580" y="1980"/>
                  <position x="120" y="1980"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>mag_empty</variable>
            </coil>
            <rightPowerRail localId="98" width="10" height="40">
              <position x="670" y="1960"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="97">
                  <position x="670" y="1980"/>
                  <position x="610" y="1980"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <comment localId="99" width="660" height="40">
              <position x="20" y="2030"/>
              <content>
                <xhtml:p>The actuators.</xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="100" width="10" height="140">
              <position x="20" y="2090"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="70"/>
              </connectionPointOut>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="120"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="101" negated="false" width="30" height="20">
              <position x="90" y="2100"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="100">
                  <position x="90" y="2110"/>
                  <position x="30" y="2110"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Pushing</variable>
            </contact>
            <contact localId="102" negated="false" width="30" height="20">
              <position x="90" y="2150"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="100">
                  <position x="90" y="2160"/>
                  <position x="30" y="2160"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Fetching</variable>
            </contact>
            <contact localId="103" negated="false" width="30" height="20">
              <position x="90" y="2200"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="100">
                  <position x="90" y="2210"/>
                  <position x="30" y="2210"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Gripping</variable>
            </contact>
            <coil localId="104" negated="false" width="30" height="20">
              <position x="580" y="2100"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="101">
                  <position x="580" y="2110"/>
                  <position x="120" y="2110"/>
                </connection>
                <connection refLocalId="102">
                  <position x="580" y="2110"/>
                  <position x="550" y="2110"/>
                  <position x="550" y="2160"/>
                  <position x="120" y="2160"/>
                </connection>
                <connection refLocalId="103">
                  <position x="580" y="2110"/>
                  <position x="550" y="2110"/>
                  <position x="550" y="2210"/>
                  <position x="120" y="2210"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>retract</variable>
            </coil>
            <rightPowerRail localId="105" width="10" height="40">
              <position x="670" y="2090"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="104">
                  <position x="670" y="2110"/>
                  <position x="610" y="2110"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="106" width="10" height="140">
              <position x="20" y="2260"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="70"/>
              </connectionPointOut>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="120"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="107" negated="false" width="30" height="20">
              <position x="90" y="2270"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="106">
                  <position x="90" y="2280"/>
                  <position x="30" y="2280"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Gripping</variable>
            </contact>
            <contact localId="108" negated="false" width="30" height="20">
              <position x="90" y="2320"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="106">
                  <position x="90" y="2330"/>
                  <position x="30" y="2330"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Unclamping</variable>
            </contact>
            <contact localId="109" negated="false" width="30" height="20">
              <position x="90" y="2370"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="106">
                  <position x="90" y="2380"/>
                  <position x="30" y="2380"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Carrying</variable>
            </contact>
            <coil localId="110" negated="false" width="30" height="20">
              <position x="580" y="2270"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="107">
                  <position x="580" y="2280"/>
                  <position x="120" y="2280"/>
                </connection>
                <connection refLocalId="108">
                  <position x="580" y="2280"/>
                  <position x="550" y="2280"/>
                  <position x="550" y="2330"/>
                  <position x="120" y="2330"/>
                </connection>
                <connection refLocalId="109">
                  <position x="580" y="2280"/>
                  <position x="550" y="2280"/>
                  <position x="550" y="2380"/>
                  <position x="120" y="2380"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>vacuum_on</variable>
            </coil>
            <rightPowerRail localId="111" width="10" height="40">
              <position x="670" y="2260"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="110">
                  <position x="670" y="2280"/>
                  <position x="610" y="2280"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="112" width="10" height="40">
              <position x="20" y="2430"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="113" negated="false" width="30" height="20">
              <position x="90" y="2440"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="112">
                  <position x="90" y="2450"/>
                  <position x="30" y="2450"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Releasing</variable>
            </contact>
            <coil localId="114" negated="false" width="30" height="20">
              <position x="580" y="2440"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="113">
                  <position x="580" y="2450"/>
                  <position x="120" y="2450"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>vacuum_off</variable>
            </coil>
            <rightPowerRail localId="115" width="10" height="40">
              <position x="670" y="2430"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="114">
                  <position x="670" y="2450"/>
                  <position x="610" y="2450"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="116" width="10" height="40">
              <position x="20" y="2500"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="117" negated="false" width="30" height="20">
              <position x="90" y="2510"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="116">
                  <position x="90" y="2520"/>
                  <position x="30" y="2520"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Fetching</variable>
            </contact>
            <coil localId="118" negated="false" width="30" height="20">
              <position x="580" y="2510"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="117">
                  <position x="580" y="2520"/>
                  <position x="120" y="2520"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>to_magazine</variable>
            </coil>
            <rightPowerRail localId="119" width="10" height="40">
              <position x="670" y="2500"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="118">
                  <position x="670" y="2520"/>
                  <position x="610" y="2520"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <leftPowerRail localId="120" width="10" height="40">
              <position x="20" y="2570"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="121" negated="false" width="30" height="20">
              <position x="90" y="2580"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="120">
                  <position x="90" y="2590"/>
                  <position x="30" y="2590"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>Carrying</variable>
            </contact>
            <coil localId="122" negated="false" width="30" height="20">
              <position x="580" y="2580"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="121">
                  <position x="580" y="2590"/>
                  <position x="120" y="2590"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>to_client</variable>
            </coil>
            <rightPowerRail localId="123" width="10" height="40">
              <position x="670" y="2570"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="122">
                  <position x="670" y="2590"/>
                  <position x="610" y="2590"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
          </LD>
        </body>
        <documentation>
          <xhtml:p><![CDATA[Moves parts from the magazine of the Distribution station to the next station. A chain of steps, of which one is set at a time, with no timers.]]></xhtml:p>
        </documentation>
      </pou>
    </pous>
  </types>
  <instances>
    <configurations>
      <configuration name="Config0">
        <resource name="Res0">
          <task name="task0" priority="0" interval="T#10ms">
            <pouInstance name="instance0" typeName="Distributing"/>
          </task>
        </resource>
      </configuration>
    </configurations>
  </instances>
</project>
