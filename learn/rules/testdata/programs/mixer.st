(* Steps that no output shows: a settling time, then a button. *)
ton1(IN := state = 2, PT := T#4s);
ton2(IN := state = 3, PT := T#2500ms);
CASE state OF
0: IF button_start THEN state := 1; END_IF;
1: IF analog_level >= 70 THEN state := 2; END_IF;
2: IF ton1.Q THEN state := 3; END_IF;
3: IF ton2.Q THEN state := 4; END_IF;
4: IF button_release THEN state := 5; END_IF;
5: IF analog_level < 25 THEN state := 0; END_IF;
END_CASE;
fill := state = 1;
stir := state = 2;
drain := state = 5;
