# Make an account first: docker compose run --rm web yearclass user add NAME
services:
  web:
    build: .
    ports: ["8050:8050"]
    volumes: ["data:/data"]
    environment:
      YEARCLASS_BROKER_URL: redis://redis:6379/0
      YEARCLASS_URL:
      YEARCLASS_HOSTS:
      YEARCLASS_TRUSTED_PROXY:
      YEARCLASS_USER_HEADER:
    depends_on: [redis]
    restart: unless-stopped

  worker:
    build: .
    command: [yearclass, worker]
    environment:
      YEARCLASS_BROKER_URL: redis://redis:6379/0
    healthcheck: { disable: true }
    depends_on: [redis]
    restart: unless-stopped

  # Stocks pass through Redis, so it has no published port and keeps nothing on disk.
  redis:
    image: redis:7-alpine
    command: [redis-server, --save, ""]
    restart: unless-stopped

volumes:
  data:
