"""Every action and field that the simulator sends. A name that is not here is its own slip, and stops it."""

ACTIONS = {
    # Duty and the book
    "take_charge": "test",
    "hand_over": "reason",
    "keep_on_paper": "end reason",
    "leave_paper": "end",
    "acknowledge": "entry pn",
    "signal_in_error": "entry reason",
    "correct": "entry field value reason",
    "gap": "pages holds train trains origin purpose book_serial token recovered",
    "occurrence": "topic text",
    # Line Clear and running
    "enquire": "train purpose train_type description origin",
    "give_pn": "train",
    "ask_line_clear": "train pn",
    "give_line_clear": "train",
    "withdraw": "train",
    "refuse": "train reason",
    "issue_token": "train token recovered",
    "train_entering": "train left_before_failure left_before_correction left_before_warning",
    "train_out": "train proof token guard_pn last_portion",
    "push_back": "train token last_portion",
    "verify_clear": "train reason",
    "trolley_removed": "train km",
    # Cancelling
    "ask_cancel": "train reason recovered",
    "consent": "train recovered",
    "cancel": "train recovered",
    "decline_cancel": "reason",
    "withdraw_cancel": "",
    # Shunting
    "issue_order": "train loco_pilot pn shunt_key",
    "spoil_order": "train reason",
    "shunt_behind_train": "train loco_pilot instruction",
    "allow_block_forward": "train",
    "shunt_complete": "train key_restored",
    "issue_station_order": "train loco_pilot movement fouls",
    "cancel_station_order": "entry",
    # Failures
    "suspend": "cause",
    "adopt_means": "means unavailable",
    "enquire_on_paper": "train purpose train_type description origin",
    "reply_on_paper": "train last_pns",
    "issue_ticket": "train pn loco_pilot signals recovered",
    "spoil_ticket": "train reason",
    "lss_failed": "train",
    "lss_restored": "certified_by",
    "token_lost": "train token",
    "token_found": "token",
    "certify": "cause_found action_taken",
    "resume": "",
    # Danger
    "emergency": "bell details train both_lines",
    "obstruction_removed": "entry details",
    "irregularity": "kind train origin",
    "impose_block": "reason",
    "lift_block": "certified_by",
    # Work in a line block, and trolleys
    "ask_unit": "train unit clear_to",
    "permit_unit": "train",
    "issue_unit_authority": "train pn loco_pilot",
    "ask_following_trolley": "train clear_day",
    "permit_following_trolley": "train",
    "issue_following_permit": "train pn loco_pilot",
    "trolley_notice": "train km in_charge",
    "end_trolley_notice": "entry",
    # Gates and cautions
    "advise_gate": "gate train",
    "gate_closed": "gate train pn",
    "gate_failed": "gate details",
    "gate_restored": "gate certified_by entry",
    "impose_caution": "km speed reason each_train",
    "cancel_caution": "entry",
    "issue_caution_order": "train loco_pilot",
    # The station's own log
    "nominate": "train running_line obstructed loco_pilot",
    "withdraw_nomination": "train",
    "block_running_line": "running_line reason",
    "clear_running_line": "running_line",
    "place_train": "train running_line",
    "pass_defective_signal": "train signal loco_pilot points_secured",
    "warn_of_defective_signal": "train for_station signal reception_line loco_pilot",
    "cancel_form": "entry recovered",
    # Abnormal working
    "interrupt": "unavailable",
    "restore": "means",
    "issue_authority": "train loco_pilot",
    "cancel_authority": "train recovered",
    "open_communication": "train vehicle loco_pilot waiting",
    "return_engine": "train loco_pilot",
    "issue_conditional_ticket": "train pn loco_pilot",
    "start_single_line": "reason certified_by",
    "end_single_line": "certified_by",
    "ask_relief": "train reason",
    "issue_relief_authority": "train loco_pilot km clear_to",
    "portion_arrived": "train details",
}

# Where the register spells an action or a field differently from the simulator.
SPELLING = {"origin": "from"}

_FIELDS = {action: frozenset(fields.split()) for action, fields in ACTIONS.items()}


def request(action, fields):
    """The action and its fields as the register spells them. A field that is None is left out."""
    if strange := fields.keys() - _FIELDS[action]:
        raise KeyError(f"{action} has no {sorted(strange)} in the vocabulary")
    spelt = {SPELLING.get(name, name): value for name, value in fields.items() if value is not None}
    return SPELLING.get(action, action), spelt
