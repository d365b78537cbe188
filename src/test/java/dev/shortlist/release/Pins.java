package dev.shortlist.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.tenant.TenantSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** What each release's own build recorded: see CONTRIBUTING.md. */
final class Pins {
  static final TenantSettings SETTINGS = TenantSettings.standard();

  private Pins() {}

  /** Returns a folder for each release. */
  static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("test/resources/release"))) {
      return folders.sorted().toList();
    }
  }

  static List<String> lines(Path gzipped) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(gzipped))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }
}
