# There are no default passwords: run docker/secrets.sh once, then docker compose -f docker/compose.yaml up -d --build

x-ficha: &ficha
  build:
    context: ..
    dockerfile: docker/Dockerfile
    target: ficha
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 60s
  environment:
    FICHA_DATABASE_URL: postgres://ficha:${POSTGRES_PASSWORD:?run docker/secrets.sh}@postgres:5432/ficha?sslmode=disable
    FICHA_REDIS_URL: redis://:${REDIS_PASSWORD:?run docker/secrets.sh}@redis:6379/0
    FICHA_S3_URL: http://ficha:${MINIO_PASSWORD:?run docker/secrets.sh}@minio:9000/ficha
    FICHA_MASTER_KEY: ${FICHA_MASTER_KEY:?run docker/secrets.sh}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
    minio: { condition: service_healthy }

services:
  api:
    <<: *ficha
    # The port is published on loopback alone, for the proxy that ends TLS.
    command: [serve, --workers, "0", --listen, "0.0.0.0:8080", --behind-proxy, --no-admin-token]
    ports: ["127.0.0.1:8080:8080"]
    networks: [default, backend]
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/127.0.0.1/8080"]

  worker:
    <<: *ficha
    command: [worker]
    networks: [default, backend]
    deploy: { replicas: 2 }

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: ficha
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run docker/secrets.sh}
    volumes: ["database:/var/lib/postgresql/data"]
    networks: [backend]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, ficha]
      interval: 2s
      retries: 30

  redis:
    image: redis:7.0-bookworm
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?run docker/secrets.sh}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run docker/secrets.sh}
    networks: [backend]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30

  minio:
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: minio
    restart: unless-stopped
    command: [server, --certs-dir, /tmp/certs, /data]
    environment:
      MINIO_ROOT_USER: ficha
      MINIO_ROOT_PASSWORD: ${MINIO_PASSWORD:?run docker/secrets.sh}
      MINIO_UPDATE: "off"
      MINIO_BROWSER: "off"
    volumes: ["blobs:/data"]
    networks: [backend]
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/127.0.0.1/9000"]
      interval: 2s
      retries: 30

networks:
  backend: { internal: true }

volumes:
  database: {}
  blobs: {}
