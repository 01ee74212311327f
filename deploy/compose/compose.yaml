# Ribwatch on one host. See docs/compose.md.
name: ribwatch

x-hardened: &hardened
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Kafka's compression libraries are unpacked here and loaded, and Docker's default is noexec.
  tmpfs: ["/tmp:exec,mode=1777,size=128m"]
  pids_limit: 2048
  restart: unless-stopped
  logging: {driver: local}

x-ribwatch: &ribwatch
  <<: *hardened
  user: "10001:10001"
  pull_policy: never

x-service: &service
  <<: *ribwatch
  stop_grace_period: 45s
  depends_on:
    # They start while Kafka is away, and wait for it.
    kafka: {condition: service_started}
    migrate: {condition: service_completed_successfully}

x-command: &command
  <<: *ribwatch
  image: ribwatch-cli:${RIBWATCH_TAG:-0.1.0-SNAPSHOT}
  restart: "no"
  mem_limit: 1g
  networks: [database]

x-service-settings: &service-settings
  QUARKUS_HTTP_HOST: 0.0.0.0
  KAFKA_BOOTSTRAP_SERVERS: kafka:9092
  KAFKA_SECURITY_PROTOCOL: SASL_SSL
  KAFKA_SASL_MECHANISM: PLAIN
  KAFKA_SSL_TRUSTSTORE_TYPE: PEM
  KAFKA_SSL_TRUSTSTORE_LOCATION: /run/secrets/kafka_ca.crt
  RIBWATCH_KAFKA_USERNAME: ribwatch
  RIBWATCH_KAFKA_PASSWORD_FILE: /run/secrets/kafka_password

x-owner: &owner
  RIBWATCH_DATABASE_URL: postgresql://ribwatch@timescaledb:5432/ribwatch?sslmode=verify-full&sslrootcert=/run/secrets/database_ca.crt
  RIBWATCH_DATABASE_PASSWORD_FILE: /run/secrets/ribwatch_owner

x-check: &check
  interval: 10s
  timeout: 8s
  start_period: 5m

services:
  collector:
    <<: *service
    image: ribwatch-collector:${RIBWATCH_TAG:-0.1.0-SNAPSHOT}
    environment:
      <<: *service-settings
      JAVA_TOOL_OPTIONS: -Xms256m -Xmx256m -Xmn170m
      QUARKUS_HTTP_PORT: "9001"
      RIBWATCH_COLLECTOR_NAME: ${RIBWATCH_HOST:?set it to the DNS name of this host}
      RIBWATCH_COLLECTOR_LISTEN: 0.0.0.0
      RIBWATCH_COLLECTOR_PORT: "5000"
      RIBWATCH_COLLECTOR_ALLOWED_SOURCES: ${RIBWATCH_ROUTERS:?set it to the networks that routers report from}
    secrets: [kafka_password, kafka_ca.crt]
    ports: ["${RIBWATCH_LISTEN:?set it to an address of this host}:5000:5000"]
    networks: [kafka, metrics, outside]
    mem_limit: 768m
    healthcheck:
      <<: *check
      test: [CMD, curl, -fsS, "http://127.0.0.1:9001/q/health/ready"]

  rib-writer:
    <<: *service
    image: ribwatch-rib-writer:${RIBWATCH_TAG:-0.1.0-SNAPSHOT}
    environment:
      <<: *service-settings
      JAVA_TOOL_OPTIONS: -Xms1024m -Xmx1024m -Xmn682m
      QUARKUS_HTTP_PORT: "9002"
      RIBWATCH_DATABASE_URL: postgresql://ribwatch_writer@timescaledb:5432/ribwatch?sslmode=verify-full&sslrootcert=/run/secrets/database_ca.crt
      RIBWATCH_DATABASE_PASSWORD_FILE: /run/secrets/ribwatch_writer
    secrets: [kafka_password, kafka_ca.crt, ribwatch_writer, database_ca.crt]
    networks: [kafka, database, metrics]
    mem_limit: 1536m
    healthcheck:
      <<: *check
      test: [CMD, curl, -fsS, "http://127.0.0.1:9002/q/health/ready"]

  rpki-sync:
    <<: *service
    image: ribwatch-rpki-sync:${RIBWATCH_TAG:-0.1.0-SNAPSHOT}
    environment:
      <<: *service-settings
      JAVA_TOOL_OPTIONS: -Xms256m -Xmx512m
      QUARKUS_HTTP_PORT: "9003"
      RIBWATCH_DATABASE_URL: postgresql://ribwatch_rpki@timescaledb:5432/ribwatch?sslmode=verify-full&sslrootcert=/run/secrets/database_ca.crt
      RIBWATCH_DATABASE_PASSWORD_FILE: /run/secrets/ribwatch_rpki
      RIBWATCH_RPKI_SOURCES: ${RIBWATCH_RPKI_SOURCES:-}
    secrets: [kafka_password, kafka_ca.crt, ribwatch_rpki, database_ca.crt]
    networks: [kafka, database, metrics, outside]
    mem_limit: 1g
    healthcheck:
      <<: *check
      test: [CMD, curl, -fsS, "http://127.0.0.1:9003/q/health/ready"]

  alerting:
    <<: *service
    image: ribwatch-alerting:${RIBWATCH_TAG:-0.1.0-SNAPSHOT}
    environment:
      <<: *service-settings
      JAVA_TOOL_OPTIONS: -Xms128m -Xmx256m
      QUARKUS_HTTP_PORT: "9004"
      RIBWATCH_DATABASE_URL: postgresql://ribwatch_alerting@timescaledb:5432/ribwatch?sslmode=verify-full&sslrootcert=/run/secrets/database_ca.crt
      RIBWATCH_DATABASE_PASSWORD_FILE: /run/secrets/ribwatch_alerting
      RIBWATCH_ALERTING_FILE: /run/secrets/alerts.yaml
      RIBWATCH_ALERTING_EXTERNAL_URL: https://${RIBWATCH_HOST:?set it to the DNS name of this host}
    secrets: [kafka_password, kafka_ca.crt, ribwatch_alerting, database_ca.crt, alerts.yaml]
    networks: [kafka, database, metrics, outside]
    mem_limit: 768m
    healthcheck:
      <<: *check
      test: [CMD, curl, -fsS, "http://127.0.0.1:9004/q/health/ready"]

  query-api:
    <<: *service
    image: ribwatch-query-api:${RIBWATCH_TAG:-0.1.0-SNAPSHOT}
    environment:
      <<: *service-settings
      JAVA_TOOL_OPTIONS: -Xms128m -Xmx256m
      QUARKUS_HTTP_PORT: "8080"
      RIBWATCH_DATABASE_URL: postgresql://ribwatch_api@timescaledb:5432/ribwatch?sslmode=verify-full&sslrootcert=/run/secrets/database_ca.crt
      RIBWATCH_DATABASE_PASSWORD_FILE: /run/secrets/ribwatch_api
      RIBWATCH_HTTPS_CERTIFICATE: /run/secrets/https.crt
      RIBWATCH_HTTPS_KEY: /run/secrets/https.key
      RIBWATCH_ACCESS_REQUIRE_CREDENTIALS: "true"
      RIBWATCH_WHOIS_ENABLED: "false"
    secrets: [kafka_password, kafka_ca.crt, ribwatch_api, database_ca.crt, https.crt, https.key]
    ports: ["${RIBWATCH_LISTEN:?set it to an address of this host}:443:8080"]
    networks:
      kafka:
      database:
      outside:
      dashboards:
        # Grafana and Prometheus use the name in the certificate, so one of your own works too.
        aliases: ["${RIBWATCH_HOST:?set it to the DNS name of this host}"]
    mem_limit: 768m
    healthcheck:
      <<: *check
      test: [CMD, curl, -fsS, --insecure, "https://127.0.0.1:8080/q/health/ready"]

  migrate:
    <<: *command
    command: [migrate, --passwords, /run/secrets]
    environment: *owner
    secrets:
      [database_ca.crt, ribwatch_owner, ribwatch_writer, ribwatch_rpki, ribwatch_alerting, ribwatch_api, ribwatch_enrich, ribwatch_backup]
    depends_on:
      timescaledb: {condition: service_healthy}

  # Makes the viewer's token of Grafana and Prometheus, once.
  dashboards-token:
    <<: *command
    entrypoint: [sh, -ec]
    command:
      - |
        test ! -s /tokens/dashboards || exit 0
        ribwatch token revoke dashboards 2>/dev/null || true
        ribwatch token create dashboards >/tokens/dashboards
    environment: *owner
    secrets: [database_ca.crt, ribwatch_owner]
    volumes: ["tokens:/tokens"]
    depends_on:
      migrate: {condition: service_completed_successfully}

  # These three run on demand, with "docker compose run --rm".
  admin:
    <<: *command
    profiles: [commands]
    environment: *owner
    secrets: [database_ca.crt, ribwatch_owner, postgres_password]
    volumes: ["backups:/backups:ro"]
    # A new token is printed, and must not be kept in a log.
    logging: {driver: none}

  backup:
    <<: *command
    profiles: [commands]
    command: [backup, /backups, --keep-days, "14"]
    environment:
      RIBWATCH_DATABASE_URL: postgresql://ribwatch_backup@timescaledb:5432/ribwatch?sslmode=verify-full&sslrootcert=/run/secrets/database_ca.crt
      RIBWATCH_DATABASE_PASSWORD_FILE: /run/secrets/ribwatch_backup
    secrets: [database_ca.crt, ribwatch_backup]
    volumes: ["backups:/backups"]

  enrich:
    <<: *command
    profiles: [commands]
    entrypoint: [ribwatch, enrich]
    environment:
      RIBWATCH_DATABASE_URL: postgresql://ribwatch_enrich@timescaledb:5432/ribwatch?sslmode=verify-full&sslrootcert=/run/secrets/database_ca.crt
      RIBWATCH_DATABASE_PASSWORD_FILE: /run/secrets/ribwatch_enrich
    secrets: [database_ca.crt, ribwatch_enrich]
    networks: [database, outside]
    mem_limit: 2g
    # Downloads wait on disk, not in memory.
    tmpfs: []
    volumes: [/tmp]

  kafka:
    <<: *hardened
    image: apache/kafka:4.1.2@sha256:5cc2a2fd93fa2687b44015eee04fb2c3edd9e526bd64bf8bec5ff1e268772e0e
    user: "1000:1000"
    entrypoint: [sh, /start/kafka.sh]
    environment:
      SECRETS: /run/secrets
      JAVA_TOOL_OPTIONS: -Xms256m -Xmx512m
    secrets: [kafka_password, kafka.crt, kafka.key]
    volumes: ["../servers:/start:ro", "kafka:/var/lib/kafka/data"]
    networks: [kafka]
    mem_limit: 1536m
    stop_grace_period: 1m
    healthcheck:
      <<: *check
      test: [CMD, bash, -c, ": </dev/tcp/127.0.0.1/9092"]

  timescaledb:
    <<: *hardened
    image: timescale/timescaledb:2.28.3-pg17@sha256:9372c578c11ea83c56e4a8f7af6ec4156646722d270f5ade79559ccb101161a9
    user: "70:70"
    entrypoint: [sh, /start/timescaledb.sh]
    command:
      - --shared_buffers=${RIBWATCH_DATABASE_BUFFERS:-1GB}
      - --effective_cache_size=${RIBWATCH_DATABASE_MEMORY:-4GB}
      - --max_wal_size=${RIBWATCH_DATABASE_WAL:-4GB}
    environment:
      SECRETS: /run/secrets
    secrets: [postgres_password, ribwatch_owner, database.crt, database.key]
    volumes: ["../servers:/start:ro", "timescaledb:/var/lib/postgresql/data"]
    networks: [database]
    mem_limit: ${RIBWATCH_DATABASE_MEMORY:-4GB}
    shm_size: 1g
    stop_grace_period: 2m
    healthcheck:
      <<: *check
      test: [CMD, pg_isready, --quiet, --host=/tmp]

  prometheus:
    <<: *hardened
    image: prom/prometheus:v3.11.3@sha256:e4254400b85610324913f0dc4acf92603d9984e7519414c5a12811aa6146acc3
    user: "65534:65534"
    entrypoint: [sh, -ec]
    command:
      - |
        sed "s/RIBWATCH_HOST/$$RIBWATCH_HOST/" /etc/prometheus/template.yaml >/tmp/prometheus.yaml
        exec prometheus --config.file=/tmp/prometheus.yaml --storage.tsdb.path=/prometheus --storage.tsdb.retention.size=2GB
    environment:
      RIBWATCH_HOST: ${RIBWATCH_HOST:?set it to the DNS name of this host}
    secrets: [https_ca.crt]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/template.yaml:ro
      - ../prometheus:/etc/prometheus/ribwatch:ro
      - tokens:/tokens:ro
      - prometheus:/prometheus
    networks: [metrics, dashboards]
    mem_limit: 512m
    depends_on:
      dashboards-token: {condition: service_completed_successfully}

  grafana:
    <<: *hardened
    image: grafana/grafana:12.4.15@sha256:2894082f6cf7081aefdc1389265c04000812309208c190d75e8c65f7a30e4b7e
    user: "472:472"
    entrypoint: [sh, -ec]
    command:
      # With an empty password, Grafana would fall back to its default one.
      - |
        grep -q . /run/secrets/grafana_password || { echo "grafana_password is missing or empty" >&2; exit 1; }
        RIBWATCH_TOKEN=$$(cat /tokens/dashboards) exec /run.sh
    environment:
      RIBWATCH_URL: https://${RIBWATCH_HOST:?set it to the DNS name of this host}:8080
      PROMETHEUS_URL: http://prometheus:9090
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana_password
      # It encrypts the data source's token, and its default is public.
      GF_SECURITY_SECRET_KEY__FILE: /run/secrets/grafana.key
      GF_SECURITY_COOKIE_SECURE: "true"
      GF_SECURITY_DISABLE_GRAVATAR: "true"
      GF_SERVER_PROTOCOL: https
      GF_SERVER_ROOT_URL: https://${RIBWATCH_HOST:?set it to the DNS name of this host}:3000
      GF_SERVER_CERT_FILE: /run/secrets/https.crt
      GF_SERVER_CERT_KEY: /run/secrets/https.key
      GF_PLUGINS_PREINSTALL_SYNC: yesoreyeram-infinity-datasource@3.11.1
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_SNAPSHOTS_EXTERNAL_ENABLED: "false"
    secrets:
      - grafana_password
      - grafana.key
      - https.crt
      - https.key
      # Go programs, and so the plugin, trust every file in this folder.
      - {source: https_ca.crt, target: /etc/ssl/certs/ribwatch.pem}
    volumes:
      - ../grafana/provisioning:/etc/grafana/provisioning:ro
      - ../grafana/dashboards:/etc/grafana/ribwatch:ro
      - tokens:/tokens:ro
      - grafana:/var/lib/grafana
    # It downloads its plugin at the first start.
    networks: [dashboards, outside]
    mem_limit: 1g
    depends_on:
      dashboards-token: {condition: service_completed_successfully}

networks:
  kafka: {internal: true}
  database: {internal: true}
  metrics: {internal: true}
  dashboards: {internal: true}
  # For published ports and the way out. Its members cannot reach each other through it.
  outside:
    driver_opts: {com.docker.network.bridge.enable_icc: "false"}

volumes:
  kafka:
  timescaledb:
  backups:
  tokens:
  prometheus:
  grafana:

secrets:
  ribwatch_owner: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/ribwatch_owner"}
  ribwatch_writer: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/ribwatch_writer"}
  ribwatch_rpki: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/ribwatch_rpki"}
  ribwatch_alerting: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/ribwatch_alerting"}
  ribwatch_api: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/ribwatch_api"}
  ribwatch_enrich: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/ribwatch_enrich"}
  ribwatch_backup: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/ribwatch_backup"}
  postgres_password: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/postgres_password"}
  kafka_password: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/kafka_password"}
  grafana_password: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/grafana_password"}
  grafana.key: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/grafana.key"}
  database.crt: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/database.crt"}
  database.key: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/database.key"}
  database_ca.crt: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/database_ca.crt"}
  kafka.crt: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/kafka.crt"}
  kafka.key: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/kafka.key"}
  kafka_ca.crt: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/kafka_ca.crt"}
  https.crt: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/https.crt"}
  https.key: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/https.key"}
  https_ca.crt: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/https_ca.crt"}
  alerts.yaml: {file: "${RIBWATCH_SECRETS:?run deploy/make-secrets}/alerts.yaml"}
