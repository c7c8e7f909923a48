"""The Dash app, for `python app.py` and `gunicorn app:server`."""

if __name__ == "__main__":
    import sys

    from yearclass.cli import main

    sys.argv.insert(1, "serve")
    main()
elif __name__ != "__mp_main__":  # That name is a background callback's process, which needs no app.
    from server.build import start_app

    app = start_app()
    server = app.server
