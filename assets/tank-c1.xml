<?xml version="1.0" encoding="utf-8"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201" xmlns:xhtml="http://www.w3.org/1999/xhtml">
  <fileHeader companyName="Understudy" productName="Understudy" productVersion="1" creationDateTime="2026-12-21T00:00:00"/>
  <contentHeader name="TankC1">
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
      <pou name="TankC1" pouType="program">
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
          </localVars>
        </interface>
        <body>
          <LD>
            <comment localId="1" width="660" height="40">
              <position x="20" y="20"/>
              <content>
                <xhtml:p><![CDATA[Drain from the upper sensor until the lower one is dry.]]></xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="2" width="10" height="90">
              <position x="20" y="80"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="70"/>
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
              <variable>ULS</variable>
            </contact>
            <contact localId="4" negated="false" width="30" height="20">
              <position x="90" y="140"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="2">
                  <position x="90" y="150"/>
                  <position x="30" y="150"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ctrl</variable>
            </contact>
            <contact localId="5" negated="false" width="30" height="20">
              <position x="220" y="90"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="3">
                  <position x="220" y="100"/>
                  <position x="120" y="100"/>
                </connection>
                <connection refLocalId="4">
                  <position x="220" y="100"/>
                  <position x="190" y="100"/>
                  <position x="190" y="150"/>
                  <position x="120" y="150"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>LLS</variable>
            </contact>
            <coil localId="6" negated="false" width="30" height="20">
              <position x="580" y="90"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="5">
                  <position x="580" y="100"/>
                  <position x="250" y="100"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ctrl</variable>
            </coil>
            <rightPowerRail localId="7" width="10" height="40">
              <position x="670" y="80"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="6">
                  <position x="670" y="100"/>
                  <position x="610" y="100"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <comment localId="8" width="660" height="40">
              <position x="20" y="200"/>
              <content>
                <xhtml:p><![CDATA[Fill unless draining.]]></xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="9" width="10" height="40">
              <position x="20" y="260"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="10" negated="true" width="30" height="20">
              <position x="90" y="270"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="9">
                  <position x="90" y="280"/>
                  <position x="30" y="280"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ctrl</variable>
            </contact>
            <coil localId="11" negated="false" width="30" height="20">
              <position x="580" y="270"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="10">
                  <position x="580" y="280"/>
                  <position x="120" y="280"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>inv</variable>
            </coil>
            <rightPowerRail localId="12" width="10" height="40">
              <position x="670" y="260"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="11">
                  <position x="670" y="280"/>
                  <position x="610" y="280"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
            <comment localId="13" width="660" height="40">
              <position x="20" y="330"/>
              <content>
                <xhtml:p><![CDATA[Open the outlet while draining.]]></xhtml:p>
              </content>
            </comment>
            <leftPowerRail localId="14" width="10" height="40">
              <position x="20" y="390"/>
              <connectionPointOut formalParameter="">
                <relPosition x="10" y="20"/>
              </connectionPointOut>
            </leftPowerRail>
            <contact localId="15" negated="false" width="30" height="20">
              <position x="90" y="400"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="14">
                  <position x="90" y="410"/>
                  <position x="30" y="410"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>ctrl</variable>
            </contact>
            <coil localId="16" negated="false" width="30" height="20">
              <position x="580" y="400"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="15">
                  <position x="580" y="410"/>
                  <position x="120" y="410"/>
                </connection>
              </connectionPointIn>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <variable>outv</variable>
            </coil>
            <rightPowerRail localId="17" width="10" height="40">
              <position x="670" y="390"/>
              <connectionPointIn>
                <relPosition x="0" y="20"/>
                <connection refLocalId="16">
                  <position x="670" y="410"/>
                  <position x="610" y="410"/>
                </connection>
              </connectionPointIn>
            </rightPowerRail>
          </LD>
        </body>
        <documentation>
          <xhtml:p><![CDATA[Fills the tank to the upper sensor and drains it to the lower one. Controller C1 of Theis, Mokhtarian and Darabi, Process Mining of Programmable Logic Controllers (2019).]]></xhtml:p>
        </documentation>
      </pou>
    </pous>
  </types>
  <instances>
    <configurations>
      <configuration name="Config0">
        <resource name="Res0">
          <task name="task0" priority="0" interval="T#20ms">
            <pouInstance name="instance0" typeName="TankC1"/>
          </task>
        </resource>
      </configuration>
    </configurations>
  </instances>
</project>
