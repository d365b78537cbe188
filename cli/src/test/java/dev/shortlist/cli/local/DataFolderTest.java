package dev.shortlist.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.job.JobOptions.StateBackend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
  @TempDir Path root;

  @Test
  void marksItsFormatAndRefusesAnother() throws IOException {
    DataFolder.open(root).close();
    DataFolder.open(root).close();
    assertThat(root.resolve("shortlist-format")).hasContent("1");

    Files.writeString(root.resolve("shortlist-format"), "2\n");

    assertThatThrownBy(() -> DataFolder.open(root)).hasMessageContaining("has format 2");
  }

  @Test
  void leavesAUsersOwnFilesAlone() throws IOException {
    Path own = Files.createDirectories(root.resolve("tmp/notes"));

    assertThatThrownBy(() -> DataFolder.open(root)).hasMessageContaining("already holds 'tmp'");
    assertThat(own).exists();
  }

  @Test
  void theLatestCheckpointIsTheHighestCompleteOneOfAnyJob() throws IOException {
    try (DataFolder folder = DataFolder.open(root)) {
      assertThat(folder.checkpoints().latest()).isEmpty();
      complete("z/chk-9");
      Path latest = complete("a/chk-10");
      Files.createDirectories(root.resolve("checkpoints/b/chk-11"));

      assertThat(folder.checkpoints().latest()).contains(latest);

      folder.checkpoints().keepOnly("a");
      assertThat(root.resolve("checkpoints").toFile().list()).containsExactly("a");
    }
  }

  @Test
  void aLostCheckpointIsNotTakenForAFirstStart() throws IOException {
    try (DataFolder folder = DataFolder.open(root)) {
      Path checkpoint = complete("a/chk-1");
      folder.checkpoints().keepOnly("a");
      Files.delete(checkpoint.resolve("_metadata"));

      assertThatThrownBy(folder.checkpoints()::latest).hasMessageContaining("lost its checkpoint");
    }
  }

  private Path complete(String name) throws IOException {
    Path checkpoint = Files.createDirectories(root.resolve("checkpoints").resolve(name));
    Files.createFile(checkpoint.resolve("_metadata"));
    return checkpoint;
  }

  @Test
  void theRetentionHoldsUntilAnotherIsGiven() throws IOException {
    var converter = new Retention.Converter();
    try (DataFolder data = DataFolder.open(root)) {
      assertThat(data.retention(null).span()).isNull();
      data.retention(converter.convert("30d"));
      assertThat(data.retention(null).span()).isEqualTo(Duration.ofDays(30));
      data.retention(converter.convert("forever"));
      assertThat(data.retention(null).span()).isNull();

      Files.writeString(root.resolve("retention"), "");
      assertThatThrownBy(() -> data.retention(null)).hasMessageContaining("holds no duration");
    }
    assertThatThrownBy(() -> converter.convert("0d")).hasMessageContaining("too short");
  }

  @Test
  void theFirstCheckpointSettlesTheStateBackend(@TempDir Path fresh) throws IOException {
    try (DataFolder data = DataFolder.open(fresh)) {
      assertThat(data.stateBackend(Optional.empty())).isEqualTo("hashmap");
      assertThat(data.stateBackend(Optional.of(StateBackend.ROCKSDB))).isEqualTo("rocksdb");
      Files.createFile(
          Files.createDirectories(fresh.resolve("checkpoints/job/chk-1")).resolve("_metadata"));

      assertThat(data.stateBackend(Optional.empty())).isEqualTo("rocksdb");
      assertThatThrownBy(() -> data.stateBackend(Optional.of(StateBackend.HASHMAP)))
          .hasMessageContainingAll("checkpoints of the rocksdb backend", "--state-backend");
    }
  }
}
