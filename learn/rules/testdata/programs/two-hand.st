(* Both levers within two seconds, and both let go before the next stroke. *)
ton1(IN := switch_left XOR switch_right, PT := T#2s);
IF ton1.Q THEN flag1 := TRUE; END_IF;
IF NOT switch_left AND NOT switch_right THEN flag1 := FALSE; END_IF;
ram := switch_left AND switch_right AND NOT flag1;
