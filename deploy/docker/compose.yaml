# The same service as deploy/install sets up. It needs .env and tls/ beside it: see docs/deploy.md.
name: tsr

x-settings: &settings
  TSR_BASE_URL: https://${TSR_HOST:?}
  TSR_ALLOWED_HOSTS: web-1,web-2  # as Prometheus and push name them
  DATABASE_URL: postgres://tsr:${TSR_RUNTIME_PASSWORD:?}@postgres/tsr
  REDIS_URL: redis://redis:6379/0
  TSR_SECRET_KEY: ${TSR_SECRET_KEY:?}
  TSR_CHECKPOINT_KEY: ${TSR_CHECKPOINT_KEY:?}
  TSR_METRICS_TOKEN: ${TSR_METRICS_TOKEN:-}
  TSR_TLS_ADDRESS: nginx:443
  TSR_RUNTIME_ROLE: tsr
  TSR_PUSH_URL: /push
  TSR_PUSH_WEB_URLS: http://web-1:8000,http://web-2:8000
  TSR_PROXIES: &subnet ${TSR_SUBNET:-172.30.99.0/24}  # so that nginx is believed about who is signing in

x-logging: &logging  # Docker's default keeps every line until the disk is full
  driver: local
  options: {max-size: 20m, max-file: "10"}

x-tsr: &tsr
  image: train-signal-register
  pull_policy: never
  env_file: [{path: settings.env, required: false}]  # further settings, such as the mail server's
  environment: *settings
  volumes: [data:/var/lib/tsr]
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  logging: *logging
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

x-ready: &ready
  test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz', timeout=5)"]
  interval: 10s
  start_period: 30s

services:
  migrate:
    <<: *tsr
    build: {context: ../.., dockerfile: deploy/docker/Dockerfile}
    pull_policy: build
    command: tsr migrate
    environment:
      <<: *settings
      DATABASE_URL: postgres://tsr_owner:${TSR_OWNER_PASSWORD:?}@postgres/tsr
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web-1: &web
    <<: *tsr
    healthcheck: *ready
    networks:
      default: {aliases: [web]}  # one name for both, so that nginx tries the other when one is down
  web-2: *web
  push: {<<: *tsr, healthcheck: *ready, command: tsr push --host 0.0.0.0 --port 8000}
  worker-urgent: {<<: *tsr, command: tsr worker --lanes urgent --processes 2}
  worker-messages: {<<: *tsr, command: tsr worker --lanes messages --processes 2}
  worker-bulk: {<<: *tsr, command: tsr worker --lanes bulk --processes 2}
  beat: {<<: *tsr, command: tsr beat}

  nginx:
    image: nginx:stable
    ports: ["80:80", "443:443"]
    environment:
      NGINX_ENVSUBST_OUTPUT_DIR: /etc/nginx
      NGINX_ENVSUBST_FILTER: ^TSR_
      TSR_HOST: ${TSR_HOST:?}
      TSR_WEB: web:8000
      TSR_PUSH: push:8000
    volumes:
      - ../nginx.conf.template:/etc/nginx/templates/nginx.conf.template:ro
      - ./tls:/etc/tsr/tls:ro
    restart: unless-stopped
    logging: *logging
    depends_on: [web-1, web-2, push]

  postgres:
    image: postgres:15-bookworm
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
      TSR_OWNER_PASSWORD: ${TSR_OWNER_PASSWORD:?}
      TSR_RUNTIME_PASSWORD: ${TSR_RUNTIME_PASSWORD:?}
      POSTGRES_INITDB_ARGS: --data-checksums
    command: postgres -c config_file=/etc/postgresql/tsr.conf -c listen_addresses=*
    volumes:
      - database:/var/lib/postgresql/data
      - ../postgresql/tsr.conf:/etc/postgresql/tsr.conf:ro
      - ../postgresql/roles.sql:/docker-entrypoint-initdb.d/roles.sql:ro
    healthcheck:  # over TCP, which is closed until the roles have been made
      test: [CMD, pg_isready, --host, 127.0.0.1]
      interval: 5s
      start_period: 60s
    restart: unless-stopped
    logging: *logging

  redis:  # it holds nothing that needs keeping
    image: redis:7
    command: [redis-server, --save, ""]
    restart: unless-stopped
    logging: *logging

networks:
  default:
    ipam:
      config: [{subnet: *subnet}]

volumes:
  database:
  data:
