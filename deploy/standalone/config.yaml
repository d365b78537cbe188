# Append to conf/config.yaml on every machine of the cluster. Replace this-machine.example.com with
# the name by which the others reach it, the ZooKeeper hosts, and /mnt/shared with storage that every
# machine reaches.
jobmanager.rpc.address: this-machine.example.com
taskmanager.host: this-machine.example.com
rest.address: this-machine.example.com
# Flink's own file binds localhost. Its ports ask for no password, so keep them on a private network.
jobmanager.bind-host: this-machine.example.com
taskmanager.bind-host: this-machine.example.com
rest.bind-address: this-machine.example.com

jobmanager.memory.process.size: 2g
taskmanager.memory.process.size: 4g
# The hashmap backend uses no managed memory. Remove this line for rocksdb.
taskmanager.memory.managed.size: 0m
taskmanager.numberOfTaskSlots: 2
parallelism.default: 2

state.backend.type: hashmap
execution.checkpointing.incremental: true
# Decisions become visible at each checkpoint.
execution.checkpointing.interval: 1s
execution.checkpointing.dir: file:///mnt/shared/shortlist/checkpoints
execution.checkpointing.savepoint-dir: file:///mnt/shared/shortlist/savepoints
execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
restart-strategy.type: exponential-delay

high-availability.type: zookeeper
high-availability.zookeeper.quorum: zk1.example.com:2181,zk2.example.com:2181,zk3.example.com:2181
high-availability.cluster-id: shortlist
high-availability.storageDir: file:///mnt/shared/shortlist/ha

# The reporter listens on every interface. Each process of a machine takes the next free port.
metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
metrics.reporter.prometheus.port: 9249-9252
