"""Who is asking. The server sets this for each request; it is empty where there is no login."""

from contextvars import ContextVar

user: ContextVar[str] = ContextVar("user", default="")
