import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("FINETSP_TEST_DATA")
    if not folder:
        pytest.skip("set FINETSP_TEST_DATA to a folder of public instances; see docs/architecture.md")
    return Path(folder).absolute()
