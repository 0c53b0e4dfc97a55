"""How the forms app learns of the failure register's forms. Both are sent with `event`, inside its transaction.

`event.failure` stands as it does after the event; its `section` is None for gear that belongs to no section.
`event.data` is described in `failures.store`.
"""

from django.dispatch import Signal

NOTICE, MESSAGE = "T/351", "Failure message"

# `event.data["forms"]` is [{type, serial, id}], in the books of `event.data["station"]`.
#   Failure message: `event.data["message"]` is {kind, subject, text, to}, where `to` lists roles.
#   T/351: the action is `ask_disconnection`, with fields `gear_name`, `work`, `minutes`, and perhaps
#   `signals_affected` and `joint_work`.
form_issued = Signal()

# `event.data["amends"]` is the {type, serial, id} of a T/351. The action is `consent`, `decline` (with `reason`),
# `cancel_disconnection`, `reconnect` or `confirm_reconnection`.
form_amended = Signal()
