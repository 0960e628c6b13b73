import gc
import os
import signal
from pathlib import Path

import pytest

gc.set_threshold(200_000)  # With the default, collecting takes a tenth of compiling.


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("FINETSP_TEST_DATA")
    if not folder:
        pytest.skip("set FINETSP_TEST_DATA to a folder of public instances; see docs/architecture.md")
    return Path(folder).absolute()


@pytest.fixture(scope="session", autouse=True)
def _heed_ctrl_c():
    """A shell's background jobs ignore it, and so would every process that a test starts."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
