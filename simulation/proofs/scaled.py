"""A site's platform and settings on a plain track, with a short train on its mark, and every duration a tick or two."""

from typing import Any, Final, TypeVar

from pydantic import BaseModel

from simulation.engine.common.clock import TICK_MS, TICK_S
from simulation.proofs.site import Site
from simulation.scenario.schema import Options, TrainPlan
from simulation.scenario.setup import Setup, prepare
from stations.spec import CarTypeSpec, Driving, ServiceSpec, TrackSpec
from stations.spec.platform import PsdSpec

TIMEOUT_TICKS: Final = 2
TIMEOUT_MS: Final = TIMEOUT_TICKS * TICK_MS
MARK_M: Final = 1_000

Model = TypeVar("Model", bound=BaseModel)


def changed(spec: Model, **fields: Any) -> Model:
    """With no check, since no real line may have such figures."""
    return spec.model_copy(update=fields)


def scaled(site: Site, driving: Driving, k2t_delay_s: float = TICK_S, radio_timeout_ms: int = TIMEOUT_MS) -> Setup:
    line, car = site.setup.line, _short_train(site.setup.roster.workings[0][1].car_type, k2t_delay_s)
    platform = changed(
        site.platform,
        track="track",
        stop_mark_m=MARK_M,
        markers=(),
        psds=tuple(PsdSpec(number=n, position_mm=at_mm) for n, at_mm in enumerate(car.door_positions_mm, 1)),
        **dict.fromkeys(("dwell_s", "psd_open_s", "psd_close_s"), TICK_S),
        **dict.fromkeys(("mounting_error_mm", "response_ms", "laser_noise_mm"), 0),
    )
    crew = changed(
        line.crew,
        **dict.fromkeys(("stop_mean_mm", "stop_sd_mm", "correction_sd_mm", "corrections"), 0),
        **dict.fromkeys(("reaction_s", "retry_dwell_s"), TICK_S),
        **dict.fromkeys(("lamp_wait_s", "retry_wait_s"), TIMEOUT_TICKS * TICK_S),
    )
    signalling = changed(
        line.signalling,
        **dict.fromkeys(("transponder_cycle_ms", "loop_cycle_ms", "link_radio_cycle_ms"), TICK_MS),
        interference_percent=0,
        link_timeout_ms=TIMEOUT_MS,
        psc_wait_s=TIMEOUT_TICKS * TICK_S,
        psc_tries=2,
        door_lead_s=TICK_S,
    )
    line = changed(
        line,
        tracks=(TrackSpec(slug="track", from_node="from", to_node="to", length_m=2 * MARK_M),),
        stations=(changed(site.setup.network.station_of[platform.slug], platforms=(platform,)),),
        services=(ServiceSpec(slug="service", origin="from", destination="to", stops=(platform.slug,)),),
        car_types=(car,),
        crew=crew,
        signalling=signalling,
        platform_protection=False,
        radio_cycle_ms=TICK_MS,
        radio_timeout_ms=radio_timeout_ms,
        **dict.fromkeys(("balises", "points", "routes", "timetables"), ()),
    )
    train = TrainPlan(id=site.train, service="service", driving=driving, start_m=MARK_M + car.nose_mm / 1000)
    scenario = changed(site.setup.scenario, line=line, options=Options(), trains=(train,))
    return prepare(scenario, is_stored=True)


def _short_train(car: CarTypeSpec, k2t_delay_s: float) -> CarTypeSpec:
    """Two cars with a door each. Its nose and its first gap are where they were, and its effort follows at once."""
    return changed(
        car,
        cars=2,
        doors_per_side=1,
        car_end_mm=-car.body_ends_mm[1],
        jerk_mps3=100.0,
        k2t_delay_s=k2t_delay_s,
        **dict.fromkeys(("door_open_s", "door_close_s"), TICK_S),
        **dict.fromkeys(("brake_delay_s", "brake_lag_s", "load_spread_percent", "wheel_error_percent"), 0.0),
        **dict.fromkeys(("resistance_a_permille", "resistance_b_permille", "resistance_c_permille"), 0.0),
    )
