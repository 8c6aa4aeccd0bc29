(* Three keys in order, with nothing to show for the first two. *)
CASE state OF
0: IF button_a THEN state := 1; END_IF;
1: IF button_b THEN state := 2; END_IF;
2: IF button_c THEN state := 3; END_IF;
3: IF button_shut THEN state := 0; END_IF;
END_CASE;
bolt := state = 3;
