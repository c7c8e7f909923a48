"""The dashboard."""


def serve(host: str = "127.0.0.1", port: int = 8050) -> None:
    """Serve the dashboard until interrupted.

    Parameters:
        host: The address to listen on. The default serves this computer alone.
        port: The port to listen on.
    """
    from server.listen import listen

    listen(host, port)
