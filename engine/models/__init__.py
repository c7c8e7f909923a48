"""Statistical models of a series. They know nothing of stocks; forecasters are built on them."""
