# The Processing station's controller: what the places and transitions of
# processing.pnml mean.
net: processing.pnml
scan: 20ms

inputs:
  - start AT %IX0.0
  - stop AT %IX0.1
  - part_at_input AT %IX0.2
  - part_at_test AT %IX0.3
  - part_at_drill AT %IX0.4
  - in_position AT %IX0.5
  - test_passed AT %IX0.6
  - clamped AT %IX0.7
  - drill_up AT %IX1.0
  - drill_down AT %IX1.1

outputs:
  - turn AT %QX0.0
  - probe AT %QX0.1
  - clamp AT %QX0.2
  - spindle AT %QX0.3
  - lower_drill AT %QX0.4
  - raise_drill AT %QX0.5
  - eject AT %QX0.6
  - running AT %QX0.7

# What is known of the parts moves on with each step of the table.
variables:
  sound_at_test: BOOL
  sound_at_drill: BOOL
  part_at_ejector: BOOL

transitions:
  # Start and stop. A cycle that has begun is finished.
  SwitchOn: start AND NOT stop
  SwitchOff: stop

  # The table.
  Index:
    when: part_at_input OR part_at_test OR part_at_drill
    do: |
      part_at_ejector := part_at_drill;
      sound_at_drill := sound_at_test;
      sound_at_test := FALSE;
  Left: NOT in_position
  Arrived: in_position

  # The hole test. No sensor sees the probe at rest, so it is given time.
  Test: part_at_test
  NoTest: NOT part_at_test
  Passed: {when: test_passed, do: "sound_at_test := TRUE;"}
  Failed: test_time.Q AND NOT test_passed
  ProbeBack: {after: 300ms}

  # The drill.
  Drill: part_at_drill AND sound_at_drill
  NoDrill: NOT (part_at_drill AND sound_at_drill)
  Held: clamped
  Through: drill_down
  Clear: drill_up
  Freed: {when: NOT clamped, after: 200ms}

  # The ejector has no sensors at all.
  Push: part_at_ejector
  NoPush: NOT part_at_ejector
  Pushed: {after: 500ms}
  EjectorBack: {after: 300ms}

places:
  Started: running
  Leaving: turn
  Probing: {outputs: [probe], timers: {test_time: 600ms}}
  Clamping: clamp
  Lowering: [clamp, spindle, lower_drill]
  Raising: [clamp, spindle, raise_drill]
  Ejecting: eject
