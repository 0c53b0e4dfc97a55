"""Signed checkpoints. A hash chain alone cannot show that its tail was cut, or that it was written again whole."""

from register.checkpoints.checkpoint import Checkpoint
from register.checkpoints.checkpoint_files import Contradiction
from register.checkpoints.keys import public_key
from register.checkpoints.signing import covering, for_day

__all__ = ["Checkpoint", "Contradiction", "covering", "for_day", "public_key"]
