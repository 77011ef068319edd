"""A PostgreSQL and a Redis of a test's own, on loopback, which it may stop and break."""

import os
import shutil
import signal
import socket
import sqlite3
import subprocess
import tempfile
from contextlib import closing, suppress
from pathlib import Path

import psycopg
import redis

from tests.waiting import eventually, unavailable


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Service:
    def __init__(self):
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="bbfloor-service-"))
        self.options = {"cwd": self.folder, "stdout": subprocess.DEVNULL}

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        self.process = subprocess.Popen(self.command, stderr=subprocess.DEVNULL, **self.options)
        eventually(self._answers, 60)

    def stop(self):
        self.process.send_signal(self.STOP)
        self.process.wait(60)

    def _answers(self):
        assert self.process.poll() is None, f"{self.command[0]} ended"
        with suppress(psycopg.OperationalError, redis.RedisError):
            return self.ping()
        return False


class Redis(Service):
    STOP = signal.SIGKILL

    def __init__(self):
        program = shutil.which("redis-server") or unavailable("redis-server is not on PATH")
        super().__init__()
        self.command = [program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def ping(self):
        with redis.Redis.from_url(self.url) as client:
            return client.ping()

    def empty(self):
        with redis.Redis.from_url(self.url) as client:
            client.flushall()


class Postgres(Service):
    STOP = signal.SIGQUIT  # without a checkpoint, so the next start has to recover

    def __init__(self):
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        initdb = shutil.which("initdb") or (debian and debian[-1])
        if not initdb:
            unavailable("PostgreSQL's initdb is not installed")
        super().__init__()
        if os.geteuid() == 0:  # which PostgreSQL refuses to run as
            self.options["user"] = "postgres"
            shutil.chown(self.folder, "postgres")
        create = [initdb, "data", "--username=bbfloor", "--auth=trust", "-E", "UTF8", "--no-sync"]
        subprocess.run(create, check=True, **self.options)
        program = Path(initdb).resolve().with_name("postgres")
        self.command = [program, "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        self.url = f"postgresql://bbfloor@127.0.0.1:{self.port}/postgres"

    def ping(self):
        return self.query("SELECT 1")

    def query(self, sql):
        with psycopg.connect(self.url) as connection:
            cursor = connection.execute(sql)
            return cursor.fetchall() if cursor.description else []


def zero_a_page(path):
    """Damage an SQLite file, in a table that no start-up reads."""
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        [[size]] = connection.execute("PRAGMA page_size")
        [[page]] = connection.execute("SELECT rootpage FROM sqlite_master WHERE name='floor_event'")
    with Path(path).open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(bytes(size))
