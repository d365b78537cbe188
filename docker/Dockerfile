# From the repository's root, after `mvn package`:
#   docker build -f docker/Dockerfile -t shortlist:0.3.0 .
FROM flink:2.2.1-java17

USER root
# A new volume takes its owner from the folder that it is mounted on.
RUN install -d -o flink -g flink /var/lib/shortlist
COPY deploy/quiet-log4j.properties /tmp/
RUN cat /tmp/quiet-log4j.properties >>/opt/flink/conf/log4j-console.properties
COPY docker/resume-job /usr/local/bin/resume-job
COPY flink-job/target/shortlist-job.jar /opt/flink/usrlib/shortlist-job.jar
USER flink
