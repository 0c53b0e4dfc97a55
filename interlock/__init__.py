"""Absolute Block working as pure Python: no Django, no clock, no randomness, no input or output."""

from interlock.case import Step, Target
from interlock.engine import Decision, apply, decide
from interlock.layout import INSTRUMENTS, RULE_BOOKS, Layout
from interlock.offers import Offer, available
from interlock.rule import Refusal, Rule
from interlock.state import State
from interlock.table import GROUPS, RULES

__all__ = [
    "GROUPS",
    "INSTRUMENTS",
    "RULES",
    "RULE_BOOKS",
    "Decision",
    "Layout",
    "Offer",
    "Refusal",
    "Rule",
    "State",
    "Step",
    "Target",
    "apply",
    "available",
    "decide",
]
