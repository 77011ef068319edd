"""A backup is a ZIP file: the whole database as one SQLite file, and the data folder's files.

SQLite serves as the format whichever database the site uses. So a backup made by an earlier
release is brought up to date by the ordinary migrations, and can be restored to either kind.
"""

from bbfloor.server.backups.archive import BadBackup, back_up
from bbfloor.server.backups.restoring import restore

__all__ = ["BadBackup", "back_up", "restore"]
