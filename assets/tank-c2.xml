<?xml version="1.0" encoding="utf-8"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201" xmlns:xhtml="http://www.w3.org/1999/xhtml">
  <fileHeader companyName="Understudy" productName="Understudy" productVersion="1" creationDateTime="2026-12-21T00:00:00"/>
  <contentHeader name="TankC2">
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
      <pou name="TankC2" pouType="program">
        <interface>
          <localVars>
            <variable name="ULS" address="%IX0.0">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p><![CDATA[Upper level sensor: liquid at 90 gallons]]></xhtml:p>
              </documentation>
            </variable>
            <variable name="LLS" address="%IX0.1">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p><![CDATA[Lower level sensor: liquid at 10 gallons]]></xhtml:p>
              </documentation>
            </variable>
            <variable name="MLS" address="%IX0.2">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p><![CDATA[Middle level sensor: liquid at 50 gallons]]></xhtml:p>
              </documentation>
            </variable>
            <variable name="inv" address="%QX0.0">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p><![CDATA[Inlet valve open]]></xhtml:p>
              </documentation>
            </variable>
            <variable name="outv" address="%QX0.1">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p><![CDATA[Outlet valve open]]></xhtml:p>
              </documentation>
            </variable>
          </localVars>
          <localVars>
            <variable name="ctrl">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p><![CDATA[The tank is draining]]></xhtml:p>
              </documentation>
            </variable>
            <variable name="pass">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p><![CDATA[This drain goes past the middle sensor]]></xhtml:p>
              </documentation>
            </variable>
            <variable name="cnt">
              <type>
                <derived name="CTU"/>
              </type>
              <documentation>
                <xhtml:p><![CDATA[Arrivals at the upper sensor in this cycle]]></xhtml:p>
              </documentation>
            </variable>
          </localVars>
        </interface>
        <body>
          <LD>
            <comment localId="1" width="660" height="40">
              <position x="20" y="20"/>
              <content>
                <xhtml:p><![CDATA[Count arrivals at the upper sensor. After the third, let the level pass the middle sensor.]]></xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="2" width="10" height="90">
              <position x="20" y="100"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="70"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="3" negated="false" width="30" height="20">
              <position x="90" y="110"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="2">
                  <position x="90" y="120"/>
                  <position x="30" y="120"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ULS</variable>
            </contact>
            <contact localId="4" negated="true" width="30" height="20">
              <position x="90" y="160"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="2">
                  <position x="90" y="170"/>
                  <position x="30" y="170"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>LLS</variable>
            </contact>
            <inVariable localId="5" negated="false" width="30" height="20">
              <position x="250" y="210"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>3</expression>
            </inVariable>
            <block localId="6" typeName="CTU" instanceName="cnt" width="80" height="160">
              <position x="330" y="90"/>
              <inputVariables>
                <variable formalParameter="CU">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="3">
                      <position x="330" y="120"/>
                      <position x="120" y="120"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="R">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="4">
                      <position x="330" y="170"/>
                      <position x="120" y="170"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="PV">
                  <connectionPointIn>
                    <relPosition x="0" y="130"/>
                    <connection refLocalId="5">
                      <position x="330" y="220"/>
                      <position x="280" y="220"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Q">
                  <connectionPointOut>
                    <relPosition x="80" y="30"/>
                  </connectionPointOut>
                </variable>
                <variable formalParameter="CV">
                  <connectionPointOut>
                    <relPosition x="80" y="80"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <coil localId="7" negated="false" width="30" height="20">
              <position x="580" y="110"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="6" formalParameter="Q">
                  <position x="580" y="120"/>
                  <position x="410" y="120"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>pass</variable>
            </coil>
            <rightPowerRail localId="8" width="10" height="40">
              <position x="670" y="100"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="7">
                  <position x="670" y="120"/>
                  <position x="610" y="120"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <comment localId="9" width="660" height="40">
              <position x="20" y="280"/>
              <content>
                <xhtml:p><![CDATA[Drain from the upper sensor to the middle one, or with pass to the lower one.]]></xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="10" width="10" height="90">
              <position x="20" y="340"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="70"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="11" negated="false" width="30" height="20">
              <position x="90" y="350"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="10">
                  <position x="90" y="360"/>
                  <position x="30" y="360"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ULS</variable>
            </contact>
            <contact localId="12" negated="false" width="30" height="20">
              <position x="90" y="400"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="10">
                  <position x="90" y="410"/>
                  <position x="30" y="410"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ctrl</variable>
            </contact>
            <contact localId="13" negated="false" width="30" height="20">
              <position x="220" y="350"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="11">
                  <position x="220" y="360"/>
                  <position x="120" y="360"/>
                </connection>
                <connection refLocalId="12">
                  <position x="220" y="360"/>
                  <position x="190" y="360"/>
                  <position x="190" y="410"/>
                  <position x="120" y="410"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>LLS</variable>
            </contact>
            <contact localId="14" negated="false" width="30" height="20">
              <position x="350" y="350"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="13">
                  <position x="350" y="360"/>
                  <position x="250" y="360"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>MLS</variable>
            </contact>
            <contact localId="15" negated="false" width="30" height="20">
              <position x="350" y="400"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="13">
                  <position x="350" y="410"/>
                  <position x="320" y="410"/>
                  <position x="320" y="360"/>
                  <position x="250" y="360"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>pass</variable>
            </contact>
            <coil localId="16" negated="false" width="30" height="20">
              <position x="580" y="350"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="14">
                  <position x="580" y="360"/>
                  <position x="380" y="360"/>
                </connection>
                <connection refLocalId="15">
                  <position x="580" y="360"/>
                  <position x="550" y="360"/>
                  <position x="550" y="410"/>
                  <position x="380" y="410"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ctrl</variable>
            </coil>
            <rightPowerRail localId="17" width="10" height="40">
              <position x="670" y="340"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="16">
                  <position x="670" y="360"/>
                  <position x="610" y="360"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <comment localId="18" width="660" height="40">
              <position x="20" y="460"/>
              <content>
                <xhtml:p><![CDATA[Fill unless draining.]]></xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="19" width="10" height="40">
              <position x="20" y="520"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="20" negated="true" width="30" height="20">
              <position x="90" y="530"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="19">
                  <position x="90" y="540"/>
                  <position x="30" y="540"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ctrl</variable>
            </contact>
            <coil localId="21" negated="false" width="30" height="20">
              <position x="580" y="530"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="20">
                  <position x="580" y="540"/>
                  <position x="120" y="540"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>inv</variable>
            </coil>
            <rightPowerRail localId="22" width="10" height="40">
              <position x="670" y="520"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="21">
                  <position x="670" y="540"/>
                  <position x="610" y="540"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <comment localId="23" width="660" height="40">
              <position x="20" y="590"/>
              <content>
                <xhtml:p><![CDATA[Open the outlet while draining.]]></xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="24" width="10" height="40">
              <position x="20" y="650"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="25" negated="false" width="30" height="20">
              <position x="90" y="660"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="24">
                  <position x="90" y="670"/>
                  <position x="30" y="670"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ctrl</variable>
            </contact>
            <coil localId="26" negated="false" width="30" height="20">
              <position x="580" y="660"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="25">
                  <position x="580" y="670"/>
                  <position x="120" y="670"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>outv</variable>
            </coil>
            <rightPowerRail localId="27" width="10" height="40">
              <position x="670" y="650"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="26">
                  <position x="670" y="670"/>
                  <position x="610" y="670"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
          </LD>
        </body>
        <documentation>
          <xhtml:p><![CDATA[Fills the tank to the upper sensor three times: it drains to the middle sensor twice, and then to the lower one. Controller C2 of Theis, Mokhtarian and Darabi, Process Mining of Programmable Logic Controllers (2019).]]></xhtml:p>
        </documentation>
      </pou>
    </pous>
  </types>
  <instances>
    <configurations>
      <configuration name="Config0">
        <resource name="Res0">
          <task name="task0" priority="0" interval="T#20ms">
            <pouInstance name="instance0" typeName="TankC2"/>
          </task>
        </resource>
      </configuration>
    </configurations>
  </instances>
</project>
