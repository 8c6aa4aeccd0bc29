(* Each direction waits until the other has been off for a while. *)
tof1(IN := forward, PT := T#1500ms);
tof2(IN := reverse, PT := T#1500ms);
forward := (button_forward OR forward) AND NOT button_stop AND NOT tof2.Q;
reverse := (button_reverse OR reverse) AND NOT button_stop AND NOT tof1.Q AND NOT forward;
