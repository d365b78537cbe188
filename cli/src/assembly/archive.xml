<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <!-- The repository's layout, so that the manual's paths hold here too. -->
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/../bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/lib</directory>
      <outputDirectory>lib</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>CONTRIBUTING.md</include>
        <include>THIRD-PARTY.md</include>
        <include>licenses/*</include>
        <include>docs/**</include>
        <include>deploy/**</include>
        <include>docker/**</include>
        <include>examples/**</include>
        <include>schemas/src/main/avro/*</include>
        <include>flink-job/target/shortlist-job.jar</include>
        <include>server/target/lib/*</include>
      </includes>
      <excludes>
        <exclude>examples/java/target/**</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
