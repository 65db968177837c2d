import os
import shutil
import sys

import hypothesis
import pytest
from harness import Folder

# Property tests are seeded. PROPERTY_SCALE=100 runs them at a hundred times their size.
hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60 * int(os.environ.get("PROPERTY_SCALE", "1")),
    suppress_health_check=list(hypothesis.HealthCheck),
)
hypothesis.settings.load_profile("seeded")


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.fixture(scope="session", autouse=True)
def neutral_environment(tmp_path_factory):
    """Keeps the user's cache, locale and search paths out, and finds this `bibulous` first."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("LC_ALL", "C.UTF-8")
        patch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
        for name in ("BIBINPUTS", "BSTINPUTS"):
            patch.delenv(name, raising=False)
        yield


def pytest_runtest_setup(item):
    if item.get_closest_marker("tex") and not all(map(shutil.which, ("bibtex", "latexmk"))):
        pytest.skip("needs TeX Live with latexmk")
    if item.get_closest_marker("biber") and not all(map(shutil.which, ("biber", "latexmk"))):
        pytest.skip("needs TeX Live with latexmk and Biber")
    if item.get_closest_marker("shell") and os.name == "nt":
        pytest.skip("needs a POSIX shell")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs all that tests need on Linux, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI") and sys.platform == "linux":
        report.outcome = "failed"
        report.longrepr = f"skipped in CI: {report.longrepr}"
    return report
