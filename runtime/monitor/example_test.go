package monitor_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

func Example() {
	const sound = `time,symbol,value
14:00:00.00,Cell-Clamp-CLOSE,1
14:00:00.90,Cell-Clamp-Shut,1
14:00:05.00,Cell-Clamp-CLOSE,0
14:00:05.20,Cell-Clamp-Shut,0
14:00:10.00,Cell-Clamp-CLOSE,1
14:00:11.10,Cell-Clamp-Shut,1
`
	const today = `15:00:00.00,Cell-Clamp-CLOSE,1
15:00:04.50,Cell-Clamp-Shut,1
`
	ctx := context.Background()
	learner := monitor.NewLearner(monitor.LearnOptions{})
	if err := learner.Read(ctx, monitor.NewLog(strings.NewReader(sound), "sound.csv", iolog.Options{})); err != nil {
		log.Fatal(err)
	}
	model, err := learner.Model(ctx)
	if err != nil {
		log.Fatal(err)
	}

	checker, err := monitor.NewChecker(model, monitor.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if err := checker.Read(ctx, monitor.NewLog(strings.NewReader(today), "today.csv", iolog.Options{})); err != nil {
		log.Fatal(err)
	}
	for _, alarm := range checker.Alarms() {
		fmt.Println(alarm)
	}
	// Output:
	// #1 15:00:04.500 time: group Cell, device Clamp, signal Shut
	//   seen      CLOSE_ON -> Shut_ON took 4.5 s
	//   expected  0.9 to 1.1 s
	//   cause     Shut came late
}
