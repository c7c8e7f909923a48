"""Tokens that let a script read one run's tables, and nothing else."""

from itsdangerous import BadData, URLSafeSerializer

from workspace import accounts


def issue(run_id: str, user: str) -> str:
    """A token that lasts until the user's password is changed or the account is removed."""
    return _signer(user).dumps([run_id, user])


def holder(token: str, run_id: str) -> str | None:
    """The user to whom a good token for this run was issued."""
    try:
        _, claimed = _signer("").loads_unsafe(token)
        if not isinstance(claimed, list) or not isinstance(user := claimed[-1], str):
            return None
        return user if _signer(user).loads(token) == [run_id, user] else None
    except (BadData, IndexError, UnicodeError):
        return None


def _signer(user: str) -> URLSafeSerializer:
    return URLSafeSerializer(accounts.secret_key(), salt=f"tables {accounts.stamp_of(user)}")
