"""How long a million rows take to read, in each shape."""

from datetime import timedelta
from itertools import count, islice
from time import process_time

from tests.log_forms import HEADER, csv_of, plain, read, tag_rows

ROWS = 1_000_000
MOST_S = 30


def repeated(rows):
    every = ((moment + timedelta(seconds=240 * turn), *rest) for turn in count() for moment, *rest in rows)
    return islice(every, ROWS)


def a_million_rows(_):
    doors = [f"psd_{number}_closed" for number in range(1, 41)]
    shapes = {
        "a row for each change": (HEADER, plain()),
        "with 40 PSDs": ([*HEADER, *doors], [(*row, *[row[2]] * len(doors)) for row in plain()]),
        "a row for each tag": (["time", "tag", "value", "quality"], [(*row, 192) for row in tag_rows()]),
    }
    times_s = []
    for name, (header, rows) in shapes.items():
        content = csv_of(header, repeated([(at, ",".join(map(str, rest))) for at, *rest in rows])).encode()
        began = process_time()
        readings = len(read(content).readings)
        times_s.append(process_time() - began)
        print(f"{ROWS:,} rows, {name}: {readings:,} readings in {times_s[-1]:.1f} s of CPU")
    return max(times_s) < MOST_S
