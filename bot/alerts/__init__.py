"""Alerts compare what is true today with what each subscriber was last told."""

from bot.alerts.wording import change_lines

__all__ = ["change_lines"]
