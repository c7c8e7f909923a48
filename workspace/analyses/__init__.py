"""One module for each thing that a user can ask for. Every front door calls it, and only renders.

A module holds the defaults that its front doors share, and `run(stock, settings, ...)`, which gives
a frozen result with:

- `tables`: tidy frames by name, as the command writes them and the page downloads them;
- `findings`: sentences computed from the tables, the headline first;
- `cautions`: what the user should know before acting on them.

An analysis across stocks takes `stocks`. A stock that cannot be analysed raises `InputError`.
"""
