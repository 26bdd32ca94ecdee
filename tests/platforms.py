"""Marks for the tests that cannot run on every system."""

import os

import pytest

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX system")
