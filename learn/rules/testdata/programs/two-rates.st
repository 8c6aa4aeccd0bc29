(* A lamp on two clocks that run from power-up: fast until acknowledged. *)
number := (number + 1) MOD 100;
flag1 := (switch_fault AND NOT flag2 OR flag1) AND NOT button_seen;
flag2 := switch_fault;
lamp := flag1 AND number MOD 20 < 10 OR NOT flag1 AND switch_fault AND number < 50;
horn := flag1;
