(* Sorts parts into three bins: metal, white, and the rest. *)
PROGRAM Sorting
  VAR
    start AT %IX0.0 : BOOL;
    stop AT %IX0.1 : BOOL; (* normally closed *)
    is_metal AT %IX0.3 : BOOL;
    is_bright AT %IX0.4 : BOOL;
    metal_pusher_out AT %IX0.5 : BOOL;
    white_pusher_out AT %IX0.6 : BOOL;
    push_metal AT %QX0.0 : BOOL;
    push_white AT %QX0.1 : BOOL;
    belt_on AT %QX0.2 : BOOL;
    running AT %QX0.3 : BOOL;
  END_VAR

  running := (start OR running) AND stop;
  belt_on := running;

  (* A pusher goes all the way out, and its spring brings it back. *)
  push_metal := (is_metal OR push_metal) AND NOT metal_pusher_out;
  push_white := (is_bright OR push_white) AND NOT white_pusher_out;
END_PROGRAM

CONFIGURATION Config0
  RESOURCE Res0 ON PLC
    TASK task0(INTERVAL := T#20ms, PRIORITY := 0);
    PROGRAM instance0 WITH task0 : Sorting;
  END_RESOURCE
END_CONFIGURATION
