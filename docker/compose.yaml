# One machine: every port is on loopback, and only serve asks for a token. See docs/deploying.md.
x-logging: &logging
  driver: json-file
  options:
    max-size: 10m
    max-file: "3"

x-flink: &flink
  build:
    context: ..
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  logging: *logging
  volumes:
    - state:/var/lib/shortlist
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      jobmanager.memory.process.size: 1g
      taskmanager.memory.process.size: 2g
      taskmanager.memory.managed.size: 0m
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      state.backend.type: hashmap
      execution.checkpointing.incremental: true
      execution.checkpointing.dir: file:///var/lib/shortlist/checkpoints
      execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
      metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
      metrics.reporter.prometheus.port: 9249

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    logging: *logging
    ports:
      - "127.0.0.1:9092:9092"
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:19093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:19093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      # Seven days, as the job's --transaction-timeout.
      KAFKA_TRANSACTION_MAX_TIMEOUT_MS: 604800000
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 15s
      retries: 10

  topics:
    image: apache/kafka:4.2.0
    depends_on:
      kafka:
        condition: service_healthy
    volumes:
      - ../deploy/create-topics:/create-topics:ro
    environment:
      KAFKA_TOPICS: /opt/kafka/bin/kafka-topics.sh
      PARTITIONS: 4
      REPLICAS: 1
    command: [bash, /create-topics, --bootstrap-server, "kafka:19092"]

  jobmanager:
    <<: *flink
    depends_on:
      topics:
        condition: service_completed_successfully
    ports:
      - "127.0.0.1:8081:8081"
    command:
      - resume-job
      - /var/lib/shortlist/checkpoints
      - --bootstrap-servers=kafka:19092
      - --transaction-timeout=7d
      - --current-topic=shortlist.current
      - --snapshot-topic=shortlist.snapshots

  taskmanager:
    <<: *flink
    depends_on:
      - jobmanager
    command: [taskmanager]

  # Inside its container it listens beyond loopback, and so needs tokens. This makes them once.
  tokens:
    image: eclipse-temurin:17-jre
    volumes:
      - tokens:/tokens
      - ./make-tokens:/make-tokens:ro
    command: [bash, /make-tokens, /tokens]

  serve:
    build:
      context: ..
      dockerfile: docker/serve.Dockerfile
    restart: unless-stopped
    logging: *logging
    depends_on:
      topics:
        condition: service_completed_successfully
      tokens:
        condition: service_completed_successfully
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - tokens:/tokens:ro
    command:
      - --bootstrap-servers=kafka:19092
      - --http-host=0.0.0.0
      - --read-token-file=/tokens/read
      - --write-token-file=/tokens/write

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    logging: *logging
    ports:
      - "127.0.0.1:9090:9090"
    volumes:
      - ./prometheus.yaml:/etc/shortlist/docker/prometheus.yaml:ro
      - ../deploy/monitoring/alerts.yaml:/etc/shortlist/deploy/monitoring/alerts.yaml:ro
      - prometheus:/prometheus
    command:
      - --config.file=/etc/shortlist/docker/prometheus.yaml
      - --storage.tsdb.path=/prometheus

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    logging: *logging
    ports:
      - "127.0.0.1:3000:3000"
    volumes:
      - ./grafana-datasources.yaml:/etc/grafana/provisioning/datasources/shortlist.yaml:ro
      - ./grafana-dashboards.yaml:/etc/grafana/provisioning/dashboards/shortlist.yaml:ro
      - ../deploy/monitoring/dashboard.json:/etc/shortlist/dashboards/shortlist.json:ro
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/shortlist/dashboards/shortlist.json

volumes:
  kafka:
  state:
  tokens:
  prometheus:
