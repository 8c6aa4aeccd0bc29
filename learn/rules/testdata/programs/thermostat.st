(* Hysteresis under a switch, and an alarm on a level that lasts. *)
IF analog_heat < 35 THEN flag1 := TRUE; ELSIF analog_heat > 60 THEN flag1 := FALSE; END_IF;
heater := flag1 AND switch_enable;
ton1(IN := analog_heat > 80, PT := T#3s);
alarm := ton1.Q;
