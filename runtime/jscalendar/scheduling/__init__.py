"""Who must be told of an edit, and what does a message change? Invitations, after RFC 5546.

Nothing here sends or stores: each function returns what to store and what to send.
"""

from jscalendar.scheduling._message import Message, Result
from jscalendar.scheduling._planning import plan, reply
from jscalendar.scheduling._reading import read_message
from jscalendar.scheduling._receiving import receive

__all__ = ["Message", "Result", "plan", "read_message", "receive", "reply"]
