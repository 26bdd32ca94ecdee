import warnings

import pytest


@pytest.fixture
def client_of():
    """Makes a client that calls an application directly, without a socket."""
    with warnings.catch_warnings(action="ignore"):  # Some versions deprecate others' parts.
        from fastapi.testclient import TestClient

    def client(app):
        with warnings.catch_warnings(action="ignore"):
            return TestClient(app)

    return client
