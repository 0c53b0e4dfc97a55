"""The whole proof: every family on every instrument and rule book, and then the random walk."""

import argparse
import time

from interlock import INSTRUMENTS, RULE_BOOKS, RULES
from tests.interlock.proof.families import FAMILIES
from tests.interlock.proof.ramble import ramble
from tests.interlock.proof.walk import walk

STEPS = 200


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.interlock.proof", description=__doc__)
    parser.add_argument("--instruments", nargs="+", choices=INSTRUMENTS, default=list(INSTRUMENTS))
    parser.add_argument("--rule-books", nargs="+", choices=RULE_BOOKS, default=list(RULE_BOOKS))
    parser.add_argument("--families", nargs="*", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--walks", type=int, default=25, help=f"random walks of {STEPS} steps on each (default 25)")
    parser.add_argument("--seed", type=int, default=0, help="of the first random walk")
    options = parser.parse_args()
    states, steps, actions = 0, 0, set()
    for instrument in options.instruments:
        for rule_book in options.rule_books:
            for name in options.families:
                if instrument in FAMILIES[name].instruments:
                    walked = walk(instrument, rule_book, FAMILIES[name])
                    print(
                        f"{instrument}\t{rule_book}\t{name}\t{walked.states} states\t{walked.steps} steps", flush=True
                    )
                    states, steps = states + walked.states, steps + walked.steps
            for seed in range(options.seed, options.seed + options.walks):
                actions |= ramble(instrument, rule_book, seed, STEPS).actions
    walks = len(options.instruments) * len(options.rule_books) * options.walks
    print(f"Exhaustive: {states} states, {steps} steps.")
    print(f"Random: {walks * STEPS} steps, taking {len(actions)} of {len(RULES)} actions.")
    print(f"No objection, in {time.process_time():.0f} seconds of processor time.")


main()
