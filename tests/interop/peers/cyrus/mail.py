"""An SMTP server that delivers nothing, and lists the mail that it is handed."""

import email
import email.policy
import re
import socketserver
from email.message import EmailMessage
from typing import NamedTuple


class Mail(NamedTuple):
    recipients: list[str]
    """Those of the envelope."""
    data: bytes

    @property
    def message(self) -> EmailMessage:
        return email.message_from_bytes(self.data, policy=email.policy.default)


class Sink(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Session)
        self.mails = []


class _Session(socketserver.StreamRequestHandler):
    def handle(self):
        self.reply(220)
        recipients = []
        for line in self.rfile:
            match line[:4].upper():
                case b"QUIT":
                    self.reply(221)
                    return
                case b"MAIL":
                    recipients = []
                case b"RCPT":
                    recipients += re.findall("<(.*?)>", line.decode())
                case b"DATA":
                    self.reply(354)
                    self.server.mails.append(Mail(recipients, b"".join(self.body())))
            self.reply(250)

    def body(self):
        for line in self.rfile:
            if line == b".\r\n":
                return
            yield line.removeprefix(b".")

    def reply(self, code):
        self.wfile.write(b"%d example.com\r\n" % code)
