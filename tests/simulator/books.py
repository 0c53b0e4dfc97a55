"""The figures and lists that the simulator takes from the rule books."""

INSTRUMENTS = ("double_line", "tokenless_handle", "tokenless_push_button", "token", "axle_counter_panel")
RULE_BOOKS = ("standard", "scr")
MEANS = ("block_phone", "station_phone", "railway_phone", "control", "vhf")  # in the order of BWM 9.3(1)

HALF_HOUR = 1800  # between trains with no communication (SR 6.02.3), and before relief follows loose vehicles

ONE_DIAL_FAULTS = ("dials_disagree", "lss_free", "handle_free")  # BWM 6.14
COUNTER_FAULTS = ("equipment_failure", "false_occupation")
_ANY_INSTRUMENT = ("contact", "bell_failed", "seal_missing", "handle_stuck", "power_failure", "key_lost")
FAULTS = {
    "double_line": _ANY_INSTRUMENT + ONE_DIAL_FAULTS,
    "tokenless_handle": (*_ANY_INSTRUMENT, "galvanometer_dead"),
    "tokenless_push_button": (*_ANY_INSTRUMENT, "no_tgt_indication"),
    "token": (*_ANY_INSTRUMENT, "token_stuck", "tokens_exhausted"),
    "axle_counter_panel": ("contact", "bell_failed", "key_lost", "link_failure", *COUNTER_FAULTS),
}


def needs_engineer(cause, instrument, rule_book):
    """Whether S&T must certify before working resumes. Where the books can be read both ways, the answer is no."""
    if cause == "key_lost":  # BWM 6.15(a)(iv) frees it; SCR BWM B 8.11 and C 8.11 do not
        return rule_book == "scr" and instrument not in ("token", "axle_counter_panel")
    if cause in ("power_failure", "handle_stuck"):  # SCR BWM C 8.2 is about the double line alone
        return (instrument, rule_book) != ("double_line", "scr")
    return cause not in ("tokens_exhausted", "link_failure")
