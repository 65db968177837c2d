"""Installed outside the checkout, from a wheel or from a git URL, it runs the example."""

import os
import shutil
import sys

import pytest
from harness import ROOT

PACKAGED = ("pyproject.toml", "README.md", "LICENSE")
PIP = (sys.executable, "-m", "pip", "--quiet")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")


def succeed(folder, *command, **options):
    run = folder.spawn(*command, **options)
    assert run.status == 0, run.out + run.err
    return run.out


def as_wheel(folder):
    succeed(folder, *PIP, "wheel", *OFFLINE, "./project")
    return next(folder.path.glob("*.whl"))


def as_git_url(folder):
    git = ("git", "-C", "project", "-c", "user.name=test", "-c", "user.email=test@example.org")
    for step in (("init",), ("add", "."), ("commit", "--no-gpg-sign", "-m", "All")):
        succeed(folder, *git, *step)
    return f"git+{(folder.path / 'project').as_uri()}"


@pytest.mark.parametrize(
    "package",
    [
        as_wheel,
        pytest.param(
            as_git_url, marks=pytest.mark.skipif(not shutil.which("git"), reason="needs git")
        ),
    ],
)
def test_an_installed_copy_runs_the_example_and_has_its_data(folder, package):
    shutil.copytree(ROOT / "src", folder.path / "project" / "src")
    for name in PACKAGED:
        shutil.copy(ROOT / name, folder.path / "project")
    shutil.copytree(ROOT / "examples" / "paper", folder.path / "paper")
    site = folder.path / "site"
    succeed(folder, *PIP, "install", *OFFLINE, "--target", site, package(folder))
    shutil.rmtree(folder.path / "project")

    installed = {"env": {**os.environ, "PYTHONPATH": str(site), "PATH": ""}}
    where = "import bibulous; print(bibulous.__file__)"
    assert succeed(folder, sys.executable, "-c", where, **installed).startswith(str(site))
    (command,) = site.glob("*/bibulous" + ".exe" * (os.name == "nt"))
    succeed(folder, command, "paper/paper.aux", **installed)
    assert "Shannon" in folder.read("paper/paper.bbl")
    assert "[1]" in succeed(folder, command, "preview", "bibulous-ieee", **installed)
    assert (site / "bibulous" / "py.typed").exists()
