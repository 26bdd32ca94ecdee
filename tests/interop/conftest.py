from tests.interop.corpus import CORPUS


def pytest_terminal_summary(terminalreporter):
    if not (CORPUS and CORPUS.is_dir()):
        terminalreporter.write_line("JSCALENDAR_CORPUS names no folder: only our own cases ran.")
