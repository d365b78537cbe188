# From the repository's root after `mvn package`, or from the unpacked archive:
#   docker build -f docker/serve.Dockerfile -t shortlist-serve:0.3.0 .
FROM eclipse-temurin:17-jre

# The jars are in cli/target/lib of a checkout, and in lib of the archive.
RUN --mount=target=/context cp -r "$(find /context -type d -name lib)" /opt/shortlist
USER 65534
EXPOSE 8080
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-jar", "/opt/shortlist/shortlist-cli.jar", "serve"]
