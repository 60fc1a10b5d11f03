"""Health figures put straight into the database."""

import msgspec

from simulation.health import ledger, stored
from simulation.models import HealthDay
from tests.runs import line_of


def keep(sums, line, slugs, is_simulated=False):
    """Stores the days' sums, which are all that the pages read."""
    line = line_of(line)
    for spec in (each for each in line.platforms if each.slug in slugs):
        platform = ledger.locked_platform(line, spec, is_simulated)
        HealthDay.objects.bulk_create(
            HealthDay(platform=platform, day=day, sums=msgspec.msgpack.encode(own)) for day, own in sums
        )
        stored.judge_anew(platform)
