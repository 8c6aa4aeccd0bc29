package iecname

import (
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
)

// words are the keywords and the names in the standard library of
// IEC 61131-3, and the blocks that OpenPLC adds to it.
var words = wordSet(`
	ACTION AND ARRAY AT BY CASE CONFIGURATION CONSTANT CONTINUE DO ELSE ELSIF EN ENO EXIT F_EDGE FALSE FOR FROM
	FUNCTION FUNCTION_BLOCK IF INITIAL_STEP INTERVAL MOD NON_RETAIN NOT NULL OF ON OR PRIORITY PROGRAM R_EDGE
	READ_ONLY READ_WRITE REF REF_TO REPEAT RESOURCE RETAIN RETURN SINGLE STEP STRUCT TASK THEN TO TRANSITION TRUE
	TYPE UNTIL VAR WHILE WITH XOR
	END_ACTION END_CASE END_CONFIGURATION END_FOR END_FUNCTION END_FUNCTION_BLOCK END_IF END_PROGRAM END_REPEAT
	END_RESOURCE END_STEP END_STRUCT END_TRANSITION END_TYPE END_VAR END_WHILE
	VAR_ACCESS VAR_CONFIG VAR_EXTERNAL VAR_GLOBAL VAR_IN_OUT VAR_INPUT VAR_OUTPUT VAR_TEMP
	ANY ANY_BIT ANY_DATE ANY_DERIVED ANY_ELEMENTARY ANY_INT ANY_MAGNITUDE ANY_NUM ANY_REAL ANY_STRING
	DATE DATE_AND_TIME DT STRING TIME_OF_DAY TOD WSTRING BCD PLC EOF
	ABS ACOS ADD ASIN ATAN CONCAT COS DELETE DIV EQ EXP EXPT FIND GE GT INSERT LE LEFT LEN LIMIT LN LOG LT MAX
	MID MIN MOVE MUL MUX NE REPLACE RIGHT ROL ROR SEL SHL SHR SIN SQRT SUB TAN TRUNC
	ADD_TIME ADD_TOD_TIME ADD_DT_TIME SUB_TIME SUB_DATE_DATE SUB_TOD_TIME SUB_TOD_TOD SUB_DT_TIME SUB_DT_DT
	MULTIME DIVTIME CONCAT_DATE_TOD
	DERIVATIVE HYSTERESIS INTEGRAL PID RAMP RTC SEMA`)

func wordSet(text string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(text) {
		set[word] = true
	}
	return set
}

// reserved reports whether an identifier in upper case is not free for use.
func reserved(id string) bool {
	isType := func(name string) bool {
		_, ok := logic.TypeNamed(name)
		return ok || name == "STRING" || name == "BCD" || name == "DATE" || name == "DT" || name == "TOD"
	}
	if from, to, ok := strings.Cut(id, "_TO_"); ok && isType(from) && isType(to) {
		return true
	}
	if block, counted, ok := strings.Cut(id, "_"); ok && strings.HasPrefix(block, "CT") && isType(counted) {
		id = block // CTU_DINT and its like
	}
	_, isBlock := logic.KindNamed(id)
	return isBlock || isType(id) || words[id]
}

// BlockType returns the name of a block's type: TON, CTU, CTU_DINT.
func BlockType(p *logic.Program, id logic.BlockID) string {
	kind := p.Blocks[id].Kind
	if kind.IsCounter() {
		if counted := p.Slots[p.Pin(id, logic.CV)].Type; counted != logic.Int {
			return kind.String() + "_" + counted.String()
		}
	}
	return kind.String()
}
