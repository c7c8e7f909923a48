"""The Dash app, for `python app.py` and `gunicorn app:server`."""

if __name__ == "__main__":
    from server.listen import main

    main()
elif __name__ != "__mp_main__":  # That name is a background callback's process, which needs no app.
    from server.build import app_or_exit

    app = app_or_exit()
    server = app.server
