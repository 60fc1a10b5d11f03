"""The driverless-door paper's table, through the real units: frames to the WPCS, and train lines to the doors."""

import pytest

from simulation.engine.common.signals import DoorReport, DoorSignals
from simulation.engine.control import link_frames
from simulation.engine.simulation import Simulation
from stations.spec import Side
from tests.runs import INNER, driverless, hapjeong, inject, run, setup

# DOA, DMC, DOC and DCC; then what a closed and an open train door do, and a closed and an open PSD.
PRINTED = """
1111 hold close hold close   1110 hold hold hold hold   1101 hold close hold close   1100 hold hold hold hold
1011 open hold open hold     1010 open hold open hold   1001 hold hold hold hold     1000 hold hold hold hold
0111 hold close hold close   0110 hold hold open hold   0101 hold close hold close   0100 hold hold hold hold
0011 hold hold hold hold     0010 hold hold hold hold   0001 hold hold hold hold     0000 hold hold hold hold
""".split()  # noqa: SIM905
ROWS = {PRINTED[at]: PRINTED[at + 1 : at + 5] for at in range(0, len(PRINTED), 5)}


def test_the_table_has_the_papers_16_rows():
    assert sorted(ROWS) == [f"{bits:04b}" for bits in range(16)]
    assert all(closed in ("open", "hold") for row in ROWS.values() for closed in row[::2])
    assert all(opened in ("close", "hold") for row in ROWS.values() for opened in row[1::2])


def doors_after(rows, side, by_hand, door_table):
    """Gives each row for 4 s to a train's doors and, in frames, to a platform's. Returns whether each kind is open."""
    line = hapjeong({"side": side})
    world = Simulation(setup(line=line, trains=[driverless()], options={"door_table": door_table})).world
    cab, wayside, log = world.trains["2001"].cab, world.around.waysides[INNER], world.around.log
    cab.by_hand, cab.atc.side, cab.atc.cpcs.asking = by_hand, Side(side), True
    for row in rows:
        near = DoorSignals(*(bit == "1" for bit in row))
        far = DoorSignals(False, True, near.doc, near.dcc)
        left, right = (near, far) if side == "left" else (far, near)
        for _ in range(80):
            log.now_ms += 50
            cab.work_train_doors(left, right)
            cab.train.left_doors.step()
            cab.train.right_doors.step()
            for frame in cab.atc.cpcs.frames_due(log.now_ms, wayside.wpcs.number, left, right, by_hand, True):
                wayside.platform.link.carry(log.now_ms, frame, wayside.platform.link.uplink)
            wayside.step(log)
    assert cab.train.doors_unlocked == cab.train.doors(Side(side)).unlocked
    return {"train": cab.train.doors_unlocked, "psd": wayside.platform.psds.reports.count(DoorReport.OPEN)}


@pytest.mark.parametrize("door_table", ["corrected", "as_printed"])
@pytest.mark.parametrize("by_hand", [False, True], ids=["automatic", "by hand"])
@pytest.mark.parametrize("start", ["closed", "open"])
@pytest.mark.parametrize("row", ROWS)
def test_each_row_for_both_doors_both_states_and_both_modes(row, start, by_hand, door_table):
    printed = dict(zip(["train closed", "train open", "psd closed", "psd open"], ROWS[row], strict=True))
    if row == "0110" and door_table == "corrected":
        printed["psd closed"] = "hold"
    if row == "0001" and by_hand:
        printed["train open"] = printed["psd open"] = "close"
    counts = {"open": 40, "close": 0, "hold": 40 if start == "open" else 0}
    side = "left" if int(row, 2) % 2 else "right"
    found = doors_after(["1010", row] if start == "open" else [row], side, by_hand, door_table)
    assert found == {door: counts[printed[f"{door} {start}"]] for door in ("train", "psd")}


@pytest.mark.parametrize(
    ("door_table", "hazards"),
    [("as_printed", {"door_opened_against_dmc"}), ("corrected", set())],
)
def test_a_stuck_open_command_meets_the_misprinted_row(door_table, hazards):
    outcome = run(inject("doc_stuck_on", "2001", 50), trains=[driverless()], options={"door_table": door_table})
    assert set(outcome.hazards) == hazards
    assert len(outcome.of("psd_opened")) == 1 + bool(hazards)


def test_a_frame_is_eleven_bytes_with_the_ccitt_crc_and_any_three_wrong_bits_show():
    frame = link_frames.encode(platform=2, train=7, now_ms=123_450, flags=0xA5, doors=40)
    assert frame[:9].hex() == "00020007003039a528"
    crc = 0xFFFF
    for bit in (byte >> shift & 1 for byte in frame[:9] for shift in range(7, -1, -1)):
        crc = (crc << 1 & 0xFFFF) ^ (0x1021 if crc >> 15 != bit else 0)
    assert frame[9:] == crc.to_bytes(2, "big")
    assert link_frames.decode(frame) == link_frames.Frame(2, 7, 12_345, 0xA5, 40)
    bits = int.from_bytes(frame, "big")
    errors = {1 << a | 1 << b | 1 << c for a in range(88) for b in range(a + 1) for c in range(b + 1)}
    assert not any(link_frames.decode((bits ^ error).to_bytes(11, "big")) for error in errors)


def test_a_receiver_drops_and_counts_each_kind_of_bad_frame():
    receiver = link_frames.Receiver(timeout_ms=1_500)
    good = link_frames.encode(1, 7, 9_900, 1)
    others = [
        link_frames.encode(*fields, 1) for fields in ((2, 7, 10_000), (1, 8, 10_000), (1, 7, 8_000), (1, 7, 9_800))
    ]
    for data in (good, good[:-1] + b"\0", *others, good):
        receiver.take(10_000, data, platform=1, train=7)
    assert (receiver.accepted, receiver.dropped) == (1, {"corrupt": 1, "misaddressed": 2, "stale": 1, "replayed": 2})
    assert receiver.fresh(11_350)
    assert not receiver.fresh(11_400)
