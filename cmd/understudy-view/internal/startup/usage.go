package startup

// Usage is the answer to --help.
const Usage = `Understudy-view shows a plant and its controller at work, in a window.

Usage:
  understudy-view                    the lesson: record, learn, compare, swap
  understudy-view SCENARIO [flags]   a simulated plant, built in or from a file
  understudy-view LOG [flags]        a log, with a scrubber
  understudy-view URL [flags]        a live system, which is only read

Examples:
  understudy-view distributing
  understudy-view distributing --lesson
  understudy-view tank-3 --beside learned.json
  understudy-view tank.csv --controller learned.json
  understudy-view opc.tcp://127.0.0.1:4840
  understudy-view cell --at 7s --screenshot cell.png

Flags:
  --lesson            give the lesson on SCENARIO
  --stage name        start it at watch, record, learn, compare, swap or open
  --controller file   run this controller in place of the scenario's own,
                      or on the inputs of a log
  --beside file       compare this controller with the one that drives
  --order order       run a ladder's rungs by position (default) or document
  --seed number       decides the plant's noise and the operator's timing (default 1)
  --fault spec        inject a fault, such as ULS:stuck-off@100s; may be repeated
  --unattended        leave the panel to you, without the scenario's operator
  --tags file         the tag file of a live system
  --scan duration     the scan period of a log (default: inferred)
  --speed factor      the plant's seconds in a real one (default 1)
  --at duration       start at this time
  --screenshot file   write the picture to a PNG file, and exit
  --size WxH          of the window or the screenshot (default 1280x720)
  --fullscreen        fill the screen; F11 does too

The keys are shown at the foot of the window.
`
