"""Lets a property test that asserts only under a condition show that the condition occurs."""

_met = set()


def met(condition):
    """Note that an example has come this far."""
    _met.add(condition)


def must_meet(*conditions):
    """Stands above `given`. The test fails unless each condition is `met` by some example."""

    def decorate(check):
        def test():
            _met.clear()
            check()
            assert set(conditions) - _met == set()

        return test

    return decorate
