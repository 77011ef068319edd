# Put POSTGRES_PASSWORD in a file named .env, then: docker compose up -d
# `docker compose logs web` shows the link that creates the first admin.
# The nightly backups are in /data/backups.

x-bbfloor: &bbfloor
  build: .
  restart: unless-stopped
  environment:
    DATABASE_URL: postgresql://bbfloor@postgres/bbfloor
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://redis:6379/0
    BBFLOOR_HTTPS: ${BBFLOOR_HTTPS:-}
    BBFLOOR_HOSTS: ${BBFLOOR_HOSTS:-}
    BBFLOOR_TIME_ZONE: ${BBFLOOR_TIME_ZONE:-UTC}
    BBFLOOR_BACKUP_AT: ${BBFLOOR_BACKUP_AT:-}
    BBFLOOR_BACKUP_DAYS: ${BBFLOOR_BACKUP_DAYS:-}
    FORWARDED_ALLOW_IPS: ${FORWARDED_ALLOW_IPS:-127.0.0.1}
  volumes:
    - data:/data

services:
  web:
    <<: *bbfloor
    # `serve` migrates first.
    command: [bbfloor, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - "${BBFLOOR_PORT:-8000}:8000"
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz/ready')"]
      interval: 10s
      start_period: 60s

  worker:
    <<: *bbfloor
    command: [celery, -A, bbfloor, worker, --concurrency, "4"]
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      test: [CMD-SHELL, "celery -A bbfloor inspect ping --destination celery@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 60s

  beat:
    <<: *bbfloor
    command: [celery, -A, bbfloor, beat]
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      # Beat writes its schedule every three minutes.
      test: [CMD-SHELL, "find /data -maxdepth 1 -name 'beat-schedule*' -mmin -10 | grep -q ."]
      interval: 60s
      start_period: 60s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: bbfloor
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, bbfloor]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    # It holds only hints and queued tasks, so it keeps nothing on disk.
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
