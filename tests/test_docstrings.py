"""Every public name is documented well enough to generate the reference from."""

import doctest
import inspect
import re

import pytest

import hydropersist as hp

# Users never call these, and they have attributes other than their arguments.
MADE_BY_A_FUNCTION = {hp.FittedMemory}


def sections(thing):
    """A numpydoc docstring's own sections, by heading. What a class inherits does not count."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(thing.__doc__ or ""), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described(section):
    """The names that head an entry, such as "low, high : float"."""
    headings = re.findall(r"^([*\w][*\w, ]*?)(?: :.*)?$", section, flags=re.MULTILINE)
    return {name.strip("* ") for heading in headings for name in heading.split(",")}


def parameters(thing):
    if inspect.isclass(thing) and (issubclass(thing, Exception) or thing in MADE_BY_A_FUNCTION):
        return set()
    return {name for name in inspect.signature(thing).parameters if name != "self" and name[0] != "_"}


def methods(kind):
    """Those that take arguments, each as first defined: an override need not repeat its parameters."""
    first = {name: getattr(base, name) for base in kind.mro() for name in vars(base) if name[0] != "_"}
    ours = [each for each in first.values() if inspect.isfunction(each) or inspect.ismethod(each)]
    return list(filter(parameters, ours))


NAMES = [getattr(hp, name) for name in hp.__all__]
METHODS = list(dict.fromkeys(method for kind in filter(inspect.isclass, NAMES) for method in methods(kind)))


def label(thing):
    return thing.__qualname__


@pytest.mark.parametrize("thing", NAMES + METHODS, ids=label)
def test_each_parameter_is_described(thing):
    found = sections(thing)
    listed = described(found.get("Parameters", ""))
    assert parameters(thing) - listed - described(found.get("Attributes", "")) == set()
    assert listed - parameters(thing) == set(), "these are described, but do not exist"
    assert inspect.isclass(thing) or "Returns" in found or "Yields" in found


@pytest.mark.parametrize("thing", NAMES, ids=label)
def test_there_is_an_example_that_shows_a_result(thing):
    examples = doctest.DocTestParser().get_examples(sections(thing).get("Examples", ""))
    assert any(example.want and not example.options.get(doctest.SKIP) for example in examples)
