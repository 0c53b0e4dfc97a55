from collections import Counter

from prometheus_client.parser import text_string_to_metric_families


def samples(content):
    """Each sample's value, by its name and its labels' values with spaces between."""
    families = text_string_to_metric_families(content.decode())
    return Counter({" ".join([it.name, *it.labels.values()]): it.value for one in families for it in one.samples})
