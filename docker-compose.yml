# One container, with jobs in SQLite:
#     docker compose up
# With PostgreSQL, and workers that scale (the password is letters and digits):
#     JOBS_PASSWORD=... docker compose --profile cluster up --scale worker=3

x-service: &service
  build: .
  init: true
  restart: unless-stopped
  # Longer than FUZZY_SCHEDULE_DRAIN_TIMEOUT.
  stop_grace_period: 80s
  environment:
    FUZZY_SCHEDULE_API_KEYS: ${FUZZY_SCHEDULE_API_KEYS:-}
    FUZZY_SCHEDULE_DATABASE_URL: ${JOBS_PASSWORD:+postgresql://planner:${JOBS_PASSWORD}@database/jobs}
    FUZZY_SCHEDULE_RUN_JOBS: ${JOBS_PASSWORD:+false}

services:
  api:
    <<: *service
    ports:
      - "127.0.0.1:8000:8000"
    volumes:
      - jobs:/data

  worker:
    <<: *service
    profiles: [cluster]
    command: [fuzzy-schedule, worker]
    healthcheck:
      disable: true
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:15
    profiles: [cluster]
    restart: unless-stopped
    environment:
      POSTGRES_USER: planner
      POSTGRES_PASSWORD: ${JOBS_PASSWORD:-}
      POSTGRES_DB: jobs
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=planner, --dbname=jobs]
      interval: 2s
      retries: 30
    volumes:
      - database:/var/lib/postgresql/data

volumes:
  jobs:
  database:
