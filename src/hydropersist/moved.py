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


class Forwarder:
    """A finder and loader that answers an old name with the very module that has the new one."""

    def find_spec(self, name: str, path: object, target: object = None, /) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave it to Python to make the placeholder that `exec_module` replaces."""

    def exec_module(self, placeholder: ModuleType) -> None:
        sys.modules[placeholder.__name__] = import_module(MOVED[placeholder.__name__])


# Last among the finders, so that only an import that would fail is forwarded.
sys.meta_path.append(Forwarder())
