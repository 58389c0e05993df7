import math
import shutil
import signal

import pytest
from hypothesis import HealthCheck, settings

# A background job ignores Ctrl-C, and so would the commands that the tests start.
signal.signal(signal.SIGINT, signal.default_int_handler)

# The first example of a test may compile a kernel, so no deadline can hold.
settings.register_profile(
    "seeded",
    deadline=None,
    derandomize=True,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
settings.register_profile("long", settings.get_profile("seeded"), derandomize=False, max_examples=5000)


@pytest.fixture(autouse=True)
def no_earlier_press(monkeypatch):
    """A Ctrl-C of one test must not count as the first of two in the next."""
    monkeypatch.setattr("kempe.search.interrupts._last_press", -math.inf)


@pytest.fixture
def saved(tmp_path):
    def save(content, name="instance.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.fixture(scope="module")
def browser():
    from selenium import webdriver

    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("Chromium and its driver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in (
        "--headless",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chromium:
        yield chromium
