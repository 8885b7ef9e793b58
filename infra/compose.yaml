# One server, two workers and PostgreSQL. docs/operating.md says how to start it.
name: chainplan

x-chainplan: &chainplan
  build: { context: .., dockerfile: infra/Dockerfile }
  env_file: .env
  depends_on:
    database: { condition: service_healthy }
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  restart: unless-stopped
  stop_grace_period: 45s

x-settings: &settings
  DATABASE_URL: postgresql://chainplan:${DATABASE_PASSWORD:?Set it in infra/.env}@database/chainplan
  CHAINPLAN_URL: ${CHAINPLAN_URL:-http://localhost:3000}

services:
  server:
    <<: *chainplan
    command: [serve]
    environment:
      <<: *settings
      CHAINPLAN_SOLVES: '0'
    ports: ['127.0.0.1:3000:3000']

  worker:
    <<: *chainplan
    command: [worker]
    environment: *settings
    deploy: { replicas: 2 }

  database:
    image: postgres:18
    user: postgres
    # A failed statement can hold a company's figures, so it is not logged.
    command: [-c, max_connections=200, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: chainplan
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?Set it in infra/.env}
      POSTGRES_INITDB_ARGS: --locale-provider=builtin --builtin-locale=C.UTF-8
    volumes: ['database:/var/lib/postgresql']
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, chainplan]
      interval: 5s
      retries: 12
    restart: unless-stopped

volumes:
  database:
