"""The product's own settings, on a scratch folder. DATABASE_URL picks the database."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="bbfloor-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ["BBFLOOR_DATA_DIR"] = _folder
os.environ["BBFLOOR_TIME_ZONE"] = "UTC"
os.environ["BBFLOOR_BACKUP_AT"] = "off"  # its process would not know the test database
# Playwright keeps an event loop in the test's thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
for _name in ("REDIS_URL", "BBFLOOR_HTTPS", "BBFLOOR_HOSTS", "BBFLOOR_BACKUP_DIR"):
    os.environ.pop(_name, None)

from bbfloor.settings import *  # noqa: E402, F403
from bbfloor.settings import DATA_DIR, DATABASES  # noqa: E402

# On disk, because the server's threads need connections of their own.
_name = f"test_bbfloor_{os.getpid()}"
_on_sqlite = "sqlite" in DATABASES["default"]["ENGINE"]
DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / _name) if _on_sqlite else _name}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
