"""The formats of `jscalendar expand`. Each writes as it goes, so a long listing takes no memory."""
