package dev.shortlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClassPathTest {
  @Test
  void hasKafkasClientsButNoBrokerAndNoFlink() {
    assertThat(Stream.of(System.getProperty("java.class.path").split(File.pathSeparator)))
        .map(entry -> new File(entry).getName())
        .filteredOn(jar -> jar.contains("kafka") || jar.contains("flink"))
        .singleElement()
        .asString()
        .startsWith("kafka-clients-");
  }
}
