"""Modules moved since a release. Their old names still import, as an old report's notebook needs."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "hydropersist.compendium.answers": "hydropersist.report.answers",
    "hydropersist.compendium.report": "hydropersist.report.write",
    "hydropersist.records.floods": "hydropersist.compendium.floods",
}


class _Forwarder:
    """A finder and loader that answers an old name with the very module that has the new one."""

    @classmethod
    def find_spec(cls, name: str, path: object, target: object = None, /) -> ModuleSpec | None:
        return ModuleSpec(name, cls) if name in MOVED else None  # type: ignore[arg-type]

    @staticmethod
    def create_module(spec: ModuleSpec) -> None:
        """Leave it to Python to make the placeholder that `exec_module` replaces."""

    @staticmethod
    def exec_module(placeholder: ModuleType) -> None:
        sys.modules[placeholder.__name__] = import_module(MOVED[placeholder.__name__])


def keep_old_imports_working() -> None:
    """Join the finders last, so that only an import that would fail is forwarded."""
    sys.meta_path.append(_Forwarder)
