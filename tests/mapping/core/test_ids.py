"""Ids that are made from content."""

import uuid

from tests.builders import item_component
from tests.mapping.support import entry


def test_the_id_of_an_attendee_is_the_version_5_uuid_of_the_address():
    addresses = [f"mailto:guest{number}@example.com" for number in range(50)]
    found = entry(item_component("VEVENT", *[f"ATTENDEE:{address}" for address in addresses]))
    namespace = uuid.UUID("7f1e1965-ae73-4454-b088-232c90730ce2")
    assert list(found["participants"]) == [str(uuid.uuid5(namespace, each)) for each in addresses]
