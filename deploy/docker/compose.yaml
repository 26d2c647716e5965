# UNTRIED: no container engine has run this file. See docs/installing.md.
#
# The daemon, NATS and a worker. Put THRONG_TOKEN and NATS_PASSWORD in a file .env beside this one,
# and run `docker compose up --build` here. `--scale worker=4` starts more workers.

x-throng: &throng
  build:
    context: ../..
    dockerfile: deploy/docker/Dockerfile
  restart: unless-stopped
  depends_on: [nats]
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-environment: &environment
  THRONG_LOG_FORMAT: json
  THRONG_NATS: nats://nats:4222
  NATS_USER: throng
  NATS_PASSWORD: ${NATS_PASSWORD:?set it to a secret}

services:
  daemon:
    <<: *throng
    environment:
      <<: *environment
      THRONG_TOKEN: ${THRONG_TOKEN:?set it to the secret of admins}
      # A container does not know the address at which people reach it.
      THRONG_PUBLIC_URL: ${THRONG_PUBLIC_URL:-http://localhost:8420}
      THRONG_LAN: ${THRONG_LAN:-false}
    ports: ["${PUBLISH_ON:-127.0.0.1}:8420:8420"]
    volumes: ["data:/var/lib/throng"]
    stop_grace_period: 1m
    healthcheck:
      test: [CMD, curl, --fail, --silent, --location, --insecure, "http://127.0.0.1:8420/healthz"]

  worker:
    <<: *throng
    command: [worker, --wait]
    environment: *environment

  # Only these containers can reach it. It needs no volume, since jobs send again what it loses.
  nats:
    image: nats:2.9
    command: [--jetstream, --user, throng, --pass, "${NATS_PASSWORD}"]
    restart: unless-stopped
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

volumes:
  data:
