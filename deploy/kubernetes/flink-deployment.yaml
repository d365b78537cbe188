# For the Flink Kubernetes Operator. Replace the image, the bucket and the brokers, and create the
# ConfigMap and the Secrets as docs/deploying.md shows.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: shortlist
spec:
  image: registry.example.com/shortlist:0.3.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    # The hashmap backend uses no managed memory. Remove this line for rocksdb.
    taskmanager.memory.managed.size: 0m
    state.backend.type: hashmap
    execution.checkpointing.incremental: "true"
    # Decisions become visible at each checkpoint.
    execution.checkpointing.interval: 5s
    execution.checkpointing.dir: s3://example-bucket/shortlist/checkpoints
    execution.checkpointing.savepoint-dir: s3://example-bucket/shortlist/savepoints
    execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
    restart-strategy.type: exponential-delay
    high-availability.type: kubernetes
    high-availability.storageDir: s3://example-bucket/shortlist/ha
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prometheus.port: "9249"
  logConfiguration:
    # This replaces the whole file, also the image's. Flink's web UI shows the rolling file.
    log4j-console.properties: |
      rootLogger.level = INFO
      rootLogger.appenderRef.console.ref = console
      rootLogger.appenderRef.file.ref = file
      appender.console.name = console
      appender.console.type = Console
      appender.console.layout.type = PatternLayout
      appender.console.layout.pattern = %d{ISO8601} %-5p %c - %m%n
      appender.file.name = file
      appender.file.type = RollingFile
      appender.file.fileName = ${sys:log.file}
      appender.file.filePattern = ${sys:log.file}.%i
      appender.file.layout.type = PatternLayout
      appender.file.layout.pattern = %d{ISO8601} %-5p %c - %m%n
      appender.file.policy.type = SizeBasedTriggeringPolicy
      appender.file.policy.size = 100MB
      appender.file.strategy.type = DefaultRolloverStrategy
      appender.file.strategy.max = 2
      # The rest is deploy/quiet-log4j.properties, which gives the reasons.
      logger.collisions.name = org.apache.flink.metrics.MetricGroup
      logger.collisions.level = ERROR
      logger.checkpoints.name = org.apache.flink.runtime.checkpoint.CheckpointCoordinator
      logger.checkpoints.level = WARN
      logger.sources.name = org.apache.flink.runtime.source.coordinator
      logger.sources.level = WARN
      logger.sinks.name = org.apache.flink.connector.kafka.sink
      logger.sinks.level = WARN
      logger.producers.name = org.apache.kafka.clients.producer.internals.TransactionManager
      logger.producers.level = WARN
  jobManager:
    replicas: 2
    resource:
      cpu: 1
      memory: 2g
  taskManager:
    resource:
      cpu: 2
      memory: 4g
  podTemplate:
    spec:
      containers:
        # The operator merges the container of this name into Flink's own.
        - name: flink-main-container
          ports:
            - name: metrics
              containerPort: 9249
          env:
            - name: ENABLE_BUILT_IN_PLUGINS
              value: flink-s3-fs-presto-2.2.1.jar
          envFrom:
            # KAFKA_USERNAME and KAFKA_PASSWORD.
            - secretRef:
                name: shortlist-kafka
            # AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, unless the pods have a role.
            - secretRef:
                name: shortlist-storage
                optional: true
          volumeMounts:
            - name: kafka-config
              mountPath: /etc/shortlist
              readOnly: true
      volumes:
        - name: kafka-config
          configMap:
            name: shortlist-kafka
  job:
    jarURI: local:///opt/flink/usrlib/shortlist-job.jar
    entryClass: dev.shortlist.job.ShortlistJob
    parallelism: 4
    # The default, stateless, would drop every tenant at an upgrade.
    upgradeMode: savepoint
    args:
      - --bootstrap-servers=kafka.example.com:9093
      - --kafka-config=/etc/shortlist/kafka.properties
      - --name=shortlist
      - --current-topic=shortlist.current
      - --snapshot-topic=shortlist.snapshots
      # A stock broker's limit. Raise both to the longest outage to survive: see docs/operations.md.
      - --transaction-timeout=15min
      # A job manager that takes over runs these again, and must succeed while the brokers are down.
      - --skip-broker-check
