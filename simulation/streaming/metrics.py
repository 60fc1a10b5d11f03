"""Prometheus metrics. Sockets and frames are this web process's own; the rest is read from the database."""

from collections import Counter
from collections.abc import Iterator

from prometheus_client import CollectorRegistry, Gauge, Histogram, Metric, ProcessCollector
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from simulation.models import Link, Run, Status, StudyPart, held_lines
from simulation.runs.lease import UNLEASED


class _Work(Collector):
    def collect(self) -> Iterator[Metric]:
        runs = list(Run.objects.filter(status__in=[Status.QUEUED, Status.RUNNING], is_shadow=False))
        running = [run for run in runs if run.status == Status.RUNNING]
        lag = GaugeMetricFamily("twin_tick_lag_seconds", "How far a live run trails its speed.", labels=["run"])
        for run in (run for run in running if run.speed):
            lag.add_metric([str(run.id)], run.behind_s)
        depth = GaugeMetricFamily(
            "twin_queue_depth", "Runs, and parts of studies, that await a slot.", labels=["queue"]
        )
        waiting = Counter(run.queue for run in runs if run.status == Status.QUEUED)
        waiting["study"] = StudyPart.objects.filter(UNLEASED).count()
        for queue in ("live", "batch", "study"):
            depth.add_metric([queue], waiting[queue])
        yield from (lag, depth, GaugeMetricFamily("twin_runs_running", "Live and batch.", len(running)))


class _Links(Collector):
    def collect(self) -> Iterator[Metric]:
        held, labels = set(held_lines()), ["line", "platform"]
        up = GaugeMetricFamily("twin_link_up", "Whether a link that is switched on is connected.", labels=labels)
        heard = GaugeMetricFamily("twin_link_heard_timestamp_seconds", "When it was last read.", labels=labels)
        for link in Link.objects.filter(is_enabled=True).defer("point_map", "sealed"):
            names = [link.line_slug, link.platform_slug]
            up.add_metric(names, link.is_connected and link.line_slug in held)
            if link.heard_at:
                heard.add_metric(names, link.heard_at.timestamp())
        yield from (up, heard)


REGISTRY = CollectorRegistry()
REGISTRY.register(_Work())
REGISTRY.register(_Links())
ProcessCollector(registry=REGISTRY)
SOCKETS = Gauge("twin_sockets", "Open WebSockets.", registry=REGISTRY)
FRAME_LATENCY = Histogram(
    "twin_frame_latency_seconds", "From a tick until its frame has been handed to every socket.", registry=REGISTRY
)
