"""Making secrets, and the hashes that are stored in their place."""

import hashlib
import secrets

from django.contrib.auth.hashers import PBKDF2PasswordHasher

# Throttling is what protects a short secret; more rounds would only slow a roster's import.
ROUNDS = 30_000

# No letter that looks like another letter or a digit.
READABLE = "ACDEFHJKMNPRTUVWXY34679"


def new_token() -> str:
    return f"bb_{secrets.token_urlsafe(32)}"


def random_text(alphabet: str, length: int) -> str:
    return "".join(secrets.choice(alphabet) for _ in range(length))


def digest(token: str) -> str:
    """For a long random secret."""
    return hashlib.sha256(_bytes(token)).hexdigest()


def slow_digest(secret: str) -> str:
    """For a short secret that has to be looked up, so that it cannot have a salt of its own."""
    return hashlib.pbkdf2_hmac("sha256", _bytes(secret), b"bbfloor", ROUNDS).hex()


def hash_pin(pin: str) -> str:
    hasher = PBKDF2PasswordHasher()
    return hasher.encode(pin, hasher.salt(), ROUNDS)


def pin_matches(pin: str, stored: str) -> bool:
    return bool(stored) and pin.isascii() and PBKDF2PasswordHasher().verify(pin, stored)


def _bytes(text: str) -> bytes:
    return text.encode(errors="replace")
