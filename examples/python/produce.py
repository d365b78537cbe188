"""Configures a tenant and sends one reward, as JSON. Arguments: the brokers, and the tenant."""

import json
import sys

from confluent_kafka import KafkaError, Message, Producer


def check(error: KafkaError | None, _message: Message) -> None:
    if error is not None:
        sys.exit(f"an event was not delivered: {error}")


def main(brokers: str, tenant: str) -> None:
    events: list[dict[str, object]] = [
        {"configure": {"size": 2, "items": ["a", "b", "c"]}},
        {"id": "visit-1", "context": {"country": "DE"}, "reward": {"bestOf": [{"a": 0.8, "c": 0.6}]}},
    ]
    producer = Producer(
        {
            "bootstrap.servers": brokers,
            "enable.idempotence": True,
            # Java's partitioner, so that a tenant has one partition whoever produces for it.
            "partitioner": "murmur2_random",
        }
    )
    for event in events:
        producer.produce("shortlist.events", key=tenant, value=json.dumps(event), on_delivery=check)
    if producer.flush(30) > 0:
        sys.exit(f"no broker answered at {brokers}")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
