import re
from collections import Counter

import yaml
from prometheus_client.parser import text_string_to_metric_families

from tests.support.stack import DEPLOY

ALERTS = DEPLOY / "prometheus-alerts.yaml"


def samples(content):
    """Each sample's value, by its name and its labels' values with spaces between."""
    families = text_string_to_metric_families(content.decode())
    return Counter({" ".join([it.name, *it.labels.values()]): it.value for one in families for it in one.samples})


def rules():
    return {rule["alert"]: rule for group in yaml.safe_load(ALERTS.read_text())["groups"] for rule in group["rules"]}


def wanted_by_alerts():
    return {name for rule in rules().values() for name in re.findall(r"\btsr_\w+", rule["expr"])}
