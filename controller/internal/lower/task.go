package lower

import (
	"errors"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// defaultPeriod is the scan of a project that states none: OpenPLC's default.
const defaultPeriod = 20 * time.Millisecond

// run lowers the programs that the configuration runs.
func (l *lowering) run() {
	instances := l.instances()
	l.io.declared = map[string]int{}
	scopes := []*variable{l.globals}
	var names []string
	for _, in := range instances {
		pou := l.pous[syntax.Key(in.Program)]
		if pou == nil || pou.Kind == syntax.Function {
			syntax.Fail(in, "the configuration runs %s, but no program has that name", in.Program)
		}
		scopes, names = append(scopes, l.program(in.Name, pou)), append(names, pou.Name)
	}
	for _, scope := range scopes {
		for _, d := range scope.decls {
			if d.Section != syntax.External {
				l.io.declared[syntax.Key(d.Name)]++
			}
		}
	}
	for _, scope := range scopes {
		l.declareScope(scope)
	}
	l.prog.Name, l.prog.Comment = names[0], scopes[1].pou.Comment
	l.prog.Period = l.period(instances)

	due := map[*syntax.Task]logic.Expr{nil: logic.BoolConst(true)}
	var advance []logic.Stmt
	for _, in := range instances {
		if due[in.Task] == nil {
			var after []logic.Stmt
			due[in.Task], after = l.schedule(in.Task)
			advance = append(advance, after...)
		}
	}
	for i, in := range instances {
		l.when(due[in.Task], l.capture(func() {
			l.invoke(&syntax.Call{Place: in.Place, Args: in.Args}, place{v: scopes[i+1]}, "")
		}))
	}
	l.emit(advance...)
	l.prog.Body = l.out
	l.inferTags(scopes)
	l.assignAddresses()
}

// instances returns what runs: without a configuration, the one program.
func (l *lowering) instances() []*syntax.Instance {
	if len(l.project.Instances) > 0 {
		return l.project.Instances
	}
	var programs []*syntax.POU
	var names []string
	for _, pou := range l.project.POUs {
		if pou.Kind == syntax.Program {
			programs, names = append(programs, pou), append(names, pou.Name)
		}
	}
	if len(programs) == 0 {
		syntax.Fail(l.project, "the file holds no program, so there is nothing to run")
	}
	chosen := programs[0]
	if main := l.pous["PLC_PRG"]; main != nil && main.Kind == syntax.Program {
		chosen = main // where CODESYS starts
	} else if len(programs) > 1 {
		syntax.Fail(l.project, "no configuration says which of the programs %s run; add a task with an instance of each", strings.Join(names, ", "))
	}
	return []*syntax.Instance{{Place: chosen.Place, Name: chosen.Name, Program: chosen.Name}}
}

// program returns the variables of a program's instance. In CODESYS, where one
// program may name another, the instance is named as the program is.
func (l *lowering) program(name string, pou *syntax.POU) *variable {
	key := syntax.Key(name + ":" + pou.Name)
	if l.programs[key] == nil {
		v := &variable{name: name}
		l.instantiatePOU(v, pou)
		l.programs[key] = v
	}
	return l.programs[key]
}

func (l *lowering) interval(task *syntax.Task) time.Duration {
	if task == nil || task.Interval == nil || task.Single != nil {
		return 0
	}
	d := time.Duration(l.constant(task.Interval, logic.Time).Value)
	if d < 0 {
		syntax.Fail(task, "the task %s has a negative interval", task.Name)
	}
	return d
}

// period returns the greatest common divisor of the tasks' intervals.
func (l *lowering) period(instances []*syntax.Instance) time.Duration {
	var period time.Duration
	for _, in := range instances {
		for d := l.interval(in.Task); d > 0; {
			period, d = d, period%d
		}
	}
	if period == 0 {
		l.project.Warn(l.project, "no program is given a task with an interval, so a scan is taken to be %v", defaultPeriod)
		return defaultPeriod
	}
	return period
}

// schedule returns the condition on which a task runs in this scan, and the
// statements that count the scan when it is over.
func (l *lowering) schedule(task *syntax.Task) (due logic.Expr, after []logic.Stmt) {
	if task.Single != nil {
		edge := l.prog.AddBlock(l.unique(task.Name), logic.RTrig)
		l.emit(logic.Call{Block: edge, Args: []logic.Arg{{Pin: logic.CLK, Value: l.typed(task.Single, logic.Bool)}}})
		return l.prog.Pin(edge, logic.Q), nil
	}
	scans := int64(l.interval(task) / l.prog.Period)
	if scans <= 1 {
		return logic.BoolConst(true), nil
	}
	if logic.DInt.Wrap(scans) != scans {
		syntax.Fail(task, "the task %s would run once in %d scans, which is too seldom", task.Name, scans)
	}
	tick := l.temporary(task.Name+"_tick", logic.DInt)
	next := op(logic.OpMod, op(logic.OpAdd, tick, code(1)), code(scans))
	return op(logic.OpEq, tick, code(0)), []logic.Stmt{logic.Assign{To: tick, Value: next}}
}

// message returns what a fault says, without its place.
func message(err error) string {
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return fault.Message
	}
	return err.Error()
}
