"""JSCalendar (RFC 8984): typed objects, recurrence, and conversion to and from iCalendar."""

import pkgutil

# In a checkout, `jscalendar.model` lies in a second folder, generated/.
__path__ = pkgutil.extend_path(__path__, __name__)
