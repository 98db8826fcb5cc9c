# Two replicas on one Redis, at 127.0.0.1:4001 and :4002. See docs/deployment.md.
services:
  first: &replica
    build: .
    ports:
      - 127.0.0.1:4001:4001
    environment:
      NEARSIDE_REDIS_URL: redis://redis:6379
      # Passed on from your shell or .env file, where set. Ports, addresses and the store are this file's to choose.
      NEARSIDE_SERVICES_JSON:
      NEARSIDE_EXTRA_SERVICES:
      NEARSIDE_CF_ENABLED:
      NEARSIDE_TEST:
      NEARSIDE_CRON:
      NEARSIDE_PROBE_TIMEOUT:
      NEARSIDE_SYNC_CRON:
      NEARSIDE_FOLLOW:
      NEARSIDE_RATE_LIMIT:
      NEARSIDE_TRUST_PROXY:
      NEARSIDE_PROXY:
      NEARSIDE_TOR_PROXY:
      NEARSIDE_I2P_PROXY:
      NEARSIDE_PUBLIC_URL:
      NEARSIDE_LOG_LEVEL:
      NEARSIDE_REDIS_PREFIX:
      NEARSIDE_RATE_LIMIT_SECRET:
      FARSIDE_TEST:
      FARSIDE_CRON:
      FARSIDE_CF_ENABLED:
      FARSIDE_SERVICES_JSON:
    depends_on:
      - redis
    restart: unless-stopped
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true

  second:
    <<: *replica
    ports:
      - 127.0.0.1:4002:4001

  redis:
    image: redis:7-alpine
    volumes:
      - redis:/data
    restart: unless-stopped

volumes:
  redis:
