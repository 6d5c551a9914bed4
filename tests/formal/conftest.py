import pytest

from combrpca.formal.installation import CoqMissingError, require_coq


@pytest.fixture(scope="session")
def coq():
    """Skips a test that needs Coq where there is none."""
    try:
        require_coq()
    except CoqMissingError as error:
        pytest.skip(str(error))
