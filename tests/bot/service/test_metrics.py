from prometheus_client import generate_latest
from prometheus_client.parser import text_string_to_metric_families

from bot.service.metrics import Metrics
from data.store import counters, outbox


def test_what_only_grows_is_a_counter_and_the_outbox_is_a_gauge(app):
    counters.put(app.db, "sent", 7)
    families = text_string_to_metric_families(
        generate_latest(Metrics(app, [], 0, outbox.counts(app.db))).decode()
    )
    found = {one.name: (one.type, {(*s.labels.values(), s.value) for s in one.samples}) for one in families}
    assert found["pratique_alert_messages"] == ("counter", {("sent", 7), ("rejected", 0)})
    states = {("queued", 0), ("subscribers", 0), ("subscriptions", 0), ("paused", 0)}
    assert found["pratique_outbox"] == ("gauge", states)
