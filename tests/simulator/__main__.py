"""python -m tests.simulator: exits 1 if any run has a finding."""

import argparse
import sys

from tests.simulator import report
from tests.simulator.adapter import load_rules
from tests.simulator.procedures import TOPICS
from tests.simulator.survey import play_seed, survey


def _parser():
    parser = argparse.ArgumentParser(prog="python -m tests.simulator", description="Try the rules on a railway.")
    parser.add_argument("--seeds", type=int, metavar="N", help="how many runs (default: 500, or 1 with --seed)")
    parser.add_argument("--seed", type=int, metavar="S", help="the first seed (default: 0)")
    parser.add_argument("--rules-from", metavar="REV", help="a git revision or a checkout (default: this one)")
    topics = {"nargs": "+", "choices": TOPICS, "metavar": "TOPIC"}
    parser.add_argument("--only", default=TOPICS, help=f"from among: {', '.join(TOPICS)}", **topics)
    parser.add_argument("--without", default=(), help="topics to leave out", **topics)
    parser.add_argument("--whole", action="store_true", help="also print the first seed's dialogue, unshortened")
    return parser


def main(words=None):
    parser = _parser()
    options = parser.parse_args(words)
    if options.seeds is not None and options.seeds < 1:
        parser.error("--seeds must be at least 1")
    try:
        rules = load_rules(options.rules_from)
    except LookupError as error:
        parser.error(str(error))
    first = options.seed or 0
    seeds = range(first, first + (options.seeds or (500 if options.seed is None else 1)))
    topics = [it for it in TOPICS if it in options.only and it not in options.without]
    if options.whole:
        print(*report.dialogue(*play_seed(rules, first, topics)), "", sep="\n")
    found = survey(rules, seeds, topics)
    print(*report.findings(rules, found, topics), *report.coverage(found), sep="\n")
    failed = sum(map(len, found.seeds.values()))
    print(f"\n{found.runs} runs, {failed} with a finding, of {len(found.seeds)} kinds.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
