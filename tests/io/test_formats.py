import pytest

import jscalendar as jsc
from jscalendar._errors import ignore
from jscalendar._io.content import Options, content_of
from jscalendar._io.formats import FORMAT_NAMES, FORMATS, parse
from tests.builders import event_object


@pytest.mark.parametrize("name", FORMAT_NAMES)
def test_what_a_format_writes_is_recognised_as_of_its_media_type(name):
    options = Options(ignore, jsc.Limits())
    found, _ = parse(content_of(jsc.dumps(event_object(), name), options), options)
    assert found.media_type == FORMATS[name].media_type
