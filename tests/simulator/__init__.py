"""A seeded simulator of the physical railway, which tries the register from outside.

          up -->
     X ============ Y
          <-- down

The `World` knows where every train, portion, token and obstruction really is. The register knows only what it is told.
A run is a random string of moves. An `Event` happens on the ground and asks nobody. A `Statement` is what somebody
tries to record: it may be prompt, late, mistaken or merely tempting, and has an effect only if the register accepts it.

Check 1, `safety`: no authority leads into a hazard that has been reported and is not over.
Check 2, `recovery`: what happened can be recorded, and true entries alone bring back normal working.

To add a procedure, write its moves in a module of `procedures`, name that module in `procedures.ALL`, and put its
actions in `vocabulary`. A new kind of hazard needs a `Hazard`, and a line in `safety` if it bars trains in a new way.
"""
