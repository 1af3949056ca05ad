"""How much is read: far above any gauge's record, and low enough that a wrong file fails at once."""

from hydropersist.records.messages import RecordError

MAX_BYTES = 100 * 10**6
MAX_UNPACKED_BYTES = 200 * 10**6
MAX_LINES = 2_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 20_000_000
MAX_DAILY_YEARS = 2_000


def check_size(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise RecordError(f"over the limit of {limit:,} {what}: save one station's daily flows on their own")
