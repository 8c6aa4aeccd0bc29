(* A cycle that repeats five times for each start. *)
CASE state OF
0: IF button_start THEN state := 1; number := 0; END_IF;
1: IF sensor_out THEN state := 2; END_IF;
2: IF sensor_back THEN
     number := number + 1;
     IF number >= 5 THEN state := 3; ELSE state := 1; END_IF;
   END_IF;
3: IF ton1.Q THEN state := 0; END_IF;
END_CASE;
ton1(IN := state = 3, PT := T#2s);
out := state = 1;
back := state = 2;
done := state = 3;
