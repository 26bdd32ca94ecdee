"""`jscalendar invite`, `reply` and `receive`. Scheduling loads only when one of them runs."""
