(* One button opens, stops, closes and stops. *)
press(CLK := button_remote);
CASE state OF
0: IF press.Q THEN state := 1; END_IF;
1: IF press.Q OR sensor_open THEN state := 2; END_IF;
2: IF press.Q THEN state := 3; END_IF;
3: IF button_beam THEN state := 1; ELSIF press.Q OR sensor_close THEN state := 0; END_IF;
END_CASE;
open := state = 1;
close := state = 3;
