"""How far the record's best-known plans lie above its proven bounds."""

import statistics

from fdpbench.catalogue import best_known
from fdpbench.model.ranking import percent_above

from .common import graphs, header, options, row


def main() -> None:
    header("instance", "best known", "bound", "above the bound")
    gaps = []
    for instance in graphs(options(__doc__).parse_args().graphs):
        best, _, bound = best_known.look_up(instance)
        gaps.append(percent_above(best.travel, bound))
        row(instance.name, f"{best.travel:g}", f"{bound:g}", f"{gaps[-1]:.1f}%")
    print(f"\nmean {statistics.mean(gaps):.1f}%, max {max(gaps):.1f}%")


if __name__ == "__main__":
    main()
