package dev.shortlist.server;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest {
  @TempDir Path folder;

  @Test
  void anAddressBeyondLoopbackDemandsAToken() {
    assertThatThrownBy(() -> new Access("0.0.0.0", null, null))
        .hasMessageContaining("--read-token-file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "short-secret", "two long-enough-secrets"})
  void aWeakTokenIsRefusedAndNotShown(String token) throws IOException {
    Path file = Files.writeString(folder.resolve("token"), token);
    assertThatThrownBy(() -> new Access("127.0.0.1", file, null))
        .hasMessageStartingWith(file + ": is not one token")
        .hasMessageNotContaining("secret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void oneTokenForBothRightsIsRefusedHoweverItIsSaved(String encoding) throws IOException {
    Path plain = Files.writeString(folder.resolve("plain"), "0123456789abcdef");
    Path windows =
        Files.writeString(
            folder.resolve("windows"), "\uFEFF0123456789abcdef\r\n", Charset.forName(encoding));
    assertThatThrownBy(() -> new Access("127.0.0.1", plain, windows))
        .hasMessageContaining("the same token");
  }
}
