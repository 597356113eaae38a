"""How a handler declines a request."""


class RefusalError(Exception):
    """Becomes a problem document under /api, and an error page elsewhere. `detail` names the cause."""

    def __init__(
        self, status: int, detail: str, *, headers: dict[str, str] | None = None, **members: object
    ) -> None:
        super().__init__(detail)
        self.status, self.detail, self.headers, self.members = status, detail, headers or {}, members
