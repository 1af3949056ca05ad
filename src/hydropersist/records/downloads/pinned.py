"""Files that never change, fetched from a fixed commit and checked against their SHA-256."""

import hashlib
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydropersist.records.downloads.service import GITHUB, Download, DownloadError
from hydropersist.records.record import Record


@dataclass(frozen=True)
class PinnedFile:
    path: str
    sha256: str

    @property
    def url(self) -> str:
        return f"{GITHUB.root}/{self.path}"

    def text(self) -> str:
        content = GITHUB.get(self.url)
        if hashlib.sha256(content).hexdigest() != self.sha256:
            raise DownloadError(f"{self.url} does not have its pinned checksum: try again")
        return content.decode("latin-1")


@dataclass(frozen=True)
class PinnedSeries:
    """A title line, then flows in m3/s, several to a line: one a year, or one a month from October."""

    file: PinnedFile
    first: int
    last: int
    monthly: bool = False


_ANNUAL = "FinYang/tsdl/56e091544cb81e573ee6db20c6f9cd39c70e6243/data-raw/annual"
_TRINITY = PinnedFile(
    "FinYang/tsdl/e56a918d210eb637a2683c1cc6f4abb4c1bd8922/data-raw/noakes/trinity.dat",
    "a6659f6bf404258691a3711c679373358f5a399f383f813190e0e01f85e7757a",
)


def _annual(name: str, first: int, sha256: str) -> PinnedSeries:
    return PinnedSeries(PinnedFile(f"{_ANNUAL}/{name}.dat", sha256), first, 1957)


SERIES = {
    "gota": _annual("gota", 1808, "5d0eba1799ef8584a80740a561a22edfb4113ac66c58be2a8b6439bf7950edc5"),
    "rhine": _annual("rhine", 1808, "5f51b127dc96e54ae92e9153ecb89133ddd7fca74137271ca6c1ac0108ea24c1"),
    "st-lawrence": _annual("ogden", 1861, "5bbdc12007f516a1dea348f20abc556a10a3c247148adccf87805bea4c7ce451"),
    "mississippi-st-louis": _annual(
        "mstouis", 1862, "b01b67dee7bb7db205735683a825e070945e80e901599ba631b77a9e51cdf307"
    ),
    "trinity": PinnedSeries(_TRINITY, 1912, 1960, monthly=True),
}


def download(river: str) -> Download:
    series = SERIES[river]
    title, _, body = series.file.text().partition("\n")
    years = pd.RangeIndex(series.first, series.last + 1)
    expected = len(years) * (12 if series.monthly else 1)
    values = pd.to_numeric(pd.Series(body.split(), dtype=object), errors="coerce").to_numpy(dtype=float)
    if len(values) != expected or not np.isfinite(values).all():
        raise DownloadError(f"{series.file.url} should hold {expected} numbers after its title, and does not")
    notes: tuple[str, ...] = ()
    if series.monthly:
        days = pd.period_range(f"{series.first - 1}-10", periods=expected, freq="M").days_in_month
        values = np.average(values.reshape(-1, 12), axis=1, weights=np.reshape(days, (-1, 12))).round(4)
        notes = (
            f"water-year means of {expected} monthly flows, taken to start in October {series.first - 1}",
        )
    return Record(pd.Series(values, years), river, "m3/s", title.strip(), notes), series.file.url
