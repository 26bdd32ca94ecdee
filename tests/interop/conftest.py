from tests.interop.corpus import CORPUS


def pytest_terminal_summary(terminalreporter):
    if not CORPUS.is_dir():
        terminalreporter.write_line(f"There is no corpus at {CORPUS}: only our own cases ran.")
