"""Every platform gets ICU from a package that can be installed there."""

import itertools
import tomllib

import pytest
from harness import ROOT
from packaging.requirements import Requirement

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
LINUX = "6.1.0-21-amd64"

# System, machine, kernel release, and the last Python for which pyicu-wheels has a wheel there.
PLATFORMS = [
    *(("linux", machine, LINUX, "3.14") for machine in ("x86_64", "aarch64", "ppc64le", "i686")),
    *(("linux", machine, LINUX, None) for machine in ("armv7l", "s390x", "riscv64", "ppc64")),
    ("linux", "x86_64", "5.15.0-122.el9", "3.14"),
    *(("win32", machine, "11", "3.14") for machine in ("AMD64", "ARM64", "x86")),
    ("darwin", "x86_64", "19.6.0", None),
    *(("darwin", machine, "21.6.0", None) for machine in ("x86_64", "arm64")),
    ("darwin", "x86_64", "22.6.0", "3.13"),
    ("darwin", "arm64", "22.6.0", None),
    *(("darwin", machine, "23.5.0", "3.13") for machine in ("x86_64", "arm64")),
    *(("darwin", machine, "24.1.0", "3.14") for machine in ("x86_64", "arm64")),
    ("darwin", "arm64", "25.0.0", "3.14"),
    ("freebsd14", "amd64", "14.1-RELEASE", None),
    ("cygwin", "x86_64", "3.5.4-1.x86_64", None),
]


@pytest.mark.parametrize(("system", "machine", "release", "last_wheel"), PLATFORMS)
def test_one_source_of_icu_is_chosen(system, machine, release, last_wheel):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    icu = [r for r in map(Requirement, project["dependencies"]) if "icu" in r.name.lower()]
    for python, implementation in itertools.product(PYTHONS, ("CPython", "PyPy")):
        environment = {
            "sys_platform": system,
            "platform_machine": machine,
            "platform_release": release,
            "python_version": python,
            "platform_python_implementation": implementation,
        }
        has_wheel = implementation == "CPython" and last_wheel and python <= last_wheel
        chosen = [r.name for r in icu if r.marker.evaluate(environment)]
        assert chosen == ["pyicu-wheels" if has_wheel else "PyICU"], environment


def test_the_manual_install_names_every_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    page = (ROOT / "docs" / "getting-started.md").read_text(encoding="utf-8")
    wanted = [text.partition(";")[0] for text in project["dependencies"] if "wheels" not in text]
    assert [text for text in wanted if f"'{text}'" not in page] == []
