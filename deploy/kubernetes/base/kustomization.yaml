# Apply an overlay, not this. See docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: ribwatch
resources:
  - namespace.yaml
  - network.yaml
  - collector.yaml
  - rib-writer.yaml
  - rpki-sync.yaml
  - alerting.yaml
  - query-api.yaml
  - migrate.yaml
  - admin.yaml
  - backup.yaml
  - enrich.yaml
components:
  - ../components/hardened
patches:
  - path: service.yaml
    target: {kind: Deployment, labelSelector: app.kubernetes.io/component=service}
  - path: enrich-job.yaml
    target: {kind: CronJob, name: enrich-.*}
images:
  - {name: ribwatch-collector, newTag: 0.1.0-SNAPSHOT}
  - {name: ribwatch-rib-writer, newTag: 0.1.0-SNAPSHOT}
  - {name: ribwatch-rpki-sync, newTag: 0.1.0-SNAPSHOT}
  - {name: ribwatch-alerting, newTag: 0.1.0-SNAPSHOT}
  - {name: ribwatch-query-api, newTag: 0.1.0-SNAPSHOT}
  - {name: ribwatch-cli, newTag: 0.1.0-SNAPSHOT}

# Each service has settings of its own, so that a change restarts no other: a collector's restart costs full dumps.
configMapGenerator:
  - name: database
    literals:
      - DATABASE=timescaledb:5432/ribwatch
      - DATABASE_TLS=sslmode=verify-full&sslrootcert=/secrets/database_ca.crt
      - DATABASE_OWNER=ribwatch
  - name: services
    literals:
      - QUARKUS_HTTP_HOST=0.0.0.0
      - RIBWATCH_LOG_FORMAT=json
      - KAFKA_BOOTSTRAP_SERVERS=kafka:9092
      - KAFKA_SECURITY_PROTOCOL=SASL_SSL
      - KAFKA_SASL_MECHANISM=PLAIN
      - KAFKA_SSL_TRUSTSTORE_TYPE=PEM
      - KAFKA_SSL_TRUSTSTORE_LOCATION=/secrets/kafka_ca.crt
      - RIBWATCH_KAFKA_USERNAME=ribwatch
      - RIBWATCH_KAFKA_PASSWORD_FILE=/secrets/kafka_password
  - name: collector
    literals:
      - JAVA_TOOL_OPTIONS=-Xms256m -Xmx256m -Xmn170m
      - QUARKUS_HTTP_PORT=9001
      - RIBWATCH_COLLECTOR_LISTEN=0.0.0.0
      - RIBWATCH_COLLECTOR_PORT=5000
  - name: rib-writer
    literals:
      - JAVA_TOOL_OPTIONS=-Xms1024m -Xmx1024m -Xmn682m
      - QUARKUS_HTTP_PORT=9002
  - name: rpki-sync
    literals:
      - JAVA_TOOL_OPTIONS=-Xms256m -Xmx512m
      - QUARKUS_HTTP_PORT=9003
  - name: alerting
    literals:
      - JAVA_TOOL_OPTIONS=-Xms128m -Xmx256m
      - QUARKUS_HTTP_PORT=9004
      - RIBWATCH_ALERTING_FILE=/secrets/alerts.yaml
  - name: query-api
    literals:
      - JAVA_TOOL_OPTIONS=-Xms128m -Xmx256m
      - QUARKUS_HTTP_PORT=8080
      - RIBWATCH_HTTPS_CERTIFICATE=/secrets/https.crt
      - RIBWATCH_HTTPS_KEY=/secrets/https.key
      - RIBWATCH_ACCESS_REQUIRE_CREDENTIALS=true
      - RIBWATCH_WHOIS_ENABLED=false
      # It goes on serving until every node has heard that it is leaving.
      - QUARKUS_SHUTDOWN_DELAY=5s
