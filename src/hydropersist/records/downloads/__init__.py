"""Downloads from the agencies. No other part of the package touches the network."""

from hydropersist.records.downloads.gauges import canonical_id, fetch_gauge, has_source
from hydropersist.records.downloads.service import DownloadError

__all__ = ["DownloadError", "canonical_id", "fetch_gauge", "has_source"]
