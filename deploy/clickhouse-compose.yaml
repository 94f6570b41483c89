# Two shards of a current ClickHouse, and Graunt in front. It keeps to what Compose 1.29, Debian 12's, can read.
# It has been validated but not run: see docs/clickhouse.md.
x-shard: &shard
  image: clickhouse/clickhouse-server:26.3
  restart: unless-stopped
  environment:
    CLICKHOUSE_USER: writer
    CLICKHOUSE_PASSWORD: ${WRITER_PASSWORD:?set it in the file given with --env-file}
    READER_PASSWORD: ${READER_PASSWORD:?set it in the file given with --env-file}
  ulimits:
    nofile: 262144
  healthcheck:
    # By the container's name and not on loopback, so that it passes only once other containers can connect.
    test: ["CMD-SHELL", "wget --quiet --tries=1 --spider http://$$HOSTNAME:8123/ping"]
    interval: 5s
    timeout: 5s
    retries: 6
    start_period: 2m

x-ready-shards: &ready-shards
  shard1: { condition: service_healthy }
  shard2: { condition: service_healthy }

services:
  shard1:
    <<: *shard
    volumes:
      - shard1:/var/lib/clickhouse
      - &cluster ./clickhouse/cluster.xml:/etc/clickhouse-server/config.d/cluster.xml:ro
      - &reader ./clickhouse/reader.xml:/etc/clickhouse-server/users.d/reader.xml:ro
  shard2:
    <<: *shard
    volumes:
      - shard2:/var/lib/clickhouse
      - *cluster
      - *reader
  graunt:
    build: ..
    restart: unless-stopped
    depends_on: *ready-shards
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GRAUNT_ENGINE: http://reader@shard1:8123
      GRAUNT_ENGINE_PASSWORD: ${READER_PASSWORD}
      # Optional, from the same file as the passwords: see docs/deployment.md.
      GRAUNT_PUBLIC_URL: ${GRAUNT_PUBLIC_URL:-}
      GRAUNT_PRIVATE: ${GRAUNT_PRIVATE:-}
      GRAUNT_READ_TOKEN: ${GRAUNT_READ_TOKEN:-}
      GRAUNT_ADMIN_TOKEN: ${GRAUNT_ADMIN_TOKEN:-}
      GRAUNT_ALLOW_ORIGIN: ${GRAUNT_ALLOW_ORIGIN:-}
  fetch-data:
    build: ..
    profiles: [import]
    entrypoint: [node, dist/graunt.js, fetch-data]
    volumes: ["store:/var/lib/graunt"]
  import:
    build: ..
    profiles: [import]
    depends_on: *ready-shards
    entrypoint: [node, dist/graunt.js, import, --cluster, graunt]
    command: [/var/lib/graunt/mortality_age.csv]
    volumes: ["store:/var/lib/graunt:ro"]
    environment:
      GRAUNT_ENGINE: http://writer@shard1:8123
      GRAUNT_ENGINE_PASSWORD: ${WRITER_PASSWORD}

volumes:
  shard1:
  shard2:
  # The volume that docs/deployment.md uses, so a file fetched there can be imported here.
  store:
    name: graunt-store
