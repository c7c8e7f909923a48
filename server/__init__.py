"""HTTP outside the pages: building the app, listening, downloads and health."""
