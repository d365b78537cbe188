# From the repository's root after `mvn package`, or from the unpacked archive:
#   docker build -f docker/serve.Dockerfile -t shortlist-serve:0.3.0 .
FROM eclipse-temurin:17-jre

COPY server/target/lib /opt/shortlist
USER 65534
EXPOSE 8080
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-jar", "/opt/shortlist/shortlist-server-standalone.jar", "serve"]
