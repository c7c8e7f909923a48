"""The dashboard."""


def serve(host: str = "127.0.0.1", port: int = 8050) -> None:
    """Serve the dashboard until interrupted."""
    from server.listen import listen

    listen(host, port)
