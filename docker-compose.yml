# echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
# docker compose up --detach --scale worker=2

x-settings: &settings
  DATABASE_URL: postgresql://stackelgrid@postgres:5432/stackelgrid
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
  STACKELGRID_POOL_SIZE: ${STACKELGRID_POOL_SIZE:-}
  STACKELGRID_LOG_LEVEL: ${STACKELGRID_LOG_LEVEL:-}
  STACKELGRID_METRICS_TOKEN: ${STACKELGRID_METRICS_TOKEN:-}

# The health check and the unprivileged user are the image's own.
x-stackelgrid: &stackelgrid
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  cap_drop: [ALL]
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    shm_size: 256mb
    environment:
      POSTGRES_USER: stackelgrid
      POSTGRES_DB: stackelgrid
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, stackelgrid]
      interval: 5s
      timeout: 5s
      retries: 12

  server:
    <<: *stackelgrid
    command: [serve, --no-worker]
    ports:
      - 127.0.0.1:${PORT:-4000}:4000
    environment:
      <<: *settings
      STACKELGRID_PUBLIC_URL: ${STACKELGRID_PUBLIC_URL:-}
      STACKELGRID_TRUSTED_PROXIES: ${STACKELGRID_TRUSTED_PROXIES:-}
      STACKELGRID_OPEN_SIGN_UP: ${STACKELGRID_OPEN_SIGN_UP:-}

  worker:
    <<: *stackelgrid
    command: [worker]
    environment:
      <<: *settings
      STACKELGRID_CONCURRENCY: ${STACKELGRID_CONCURRENCY:-}
      STACKELGRID_RUN_MEMORY_MB: ${STACKELGRID_RUN_MEMORY_MB:-}

volumes:
  database:
