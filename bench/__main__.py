import argparse
import signal
import sys
import time
from importlib import import_module
from math import inf
from pathlib import Path

from bench import figures
from bench.measures import MEASURES
from bench.scale import FULL, QUICK, SMOKE
from bench.site import open_site
from tests.support.servers import NotInstalled
from tsr.demo.folder import MARK


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m bench",
        description="Measures the product on servers of its own. Keep the machine otherwise idle.",
    )
    parser.add_argument("measures", nargs="*", metavar="MEASURE", help=f"default: all of {', '.join(MEASURES)}")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--quick", dest="scale", action="store_const", const=QUICK, help="smaller, for tuning")
    size.add_argument("--smoke", dest="scale", action="store_const", const=SMOKE, help="only show that they run")
    parser.add_argument("--large-demo", type=Path, metavar="FOLDER", help="copy this large demo, and make none")
    parser.add_argument(
        "--export-seconds", type=float, default=inf, metavar="N", help="stop each export of division_month after N"
    )
    parser.set_defaults(scale=FULL)
    options = parser.parse_args()
    if unknown := [name for name in options.measures if name not in MEASURES]:
        parser.error(f"there is no measure {unknown[0]}; choose from {', '.join(MEASURES)}")
    if options.large_demo and not (options.large_demo / MARK).exists():
        parser.error(f"{options.large_demo} is not a demo's folder; make one with `tsr demo --large --no-serve`")

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the servers are stopped then too
    try:
        with open_site(options.scale) as site:
            site.large_demo, site.export_seconds = options.large_demo, options.export_seconds
            print(site.description())
            for name in options.measures or MEASURES:
                began = time.monotonic()
                found = import_module(f"bench.measures.{name}").measure(site)
                print(f"\n{name} ({time.monotonic() - began:.0f} s)")
                print(figures.table(found, judged=options.scale is FULL), flush=True)
    except NotInstalled as missing:
        sys.exit(f"{missing}. The benchmarks need PostgreSQL, Redis and nginx.")


if __name__ == "__main__":
    main()
