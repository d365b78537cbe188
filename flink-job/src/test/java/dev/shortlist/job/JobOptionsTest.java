package dev.shortlist.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.shortlist.codec.Format;
import dev.shortlist.job.internal.options.JobArguments;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobOptionsTest {
  @TempDir Path folder;

  @Test
  void readsTypedValues() {
    JobOptions options =
        parse(
            "--output-format json --state-backend RocksDB --start-from latest --parallelism 3 --checkpoint-interval 250ms"
                + " --transaction-timeout 7d --tenant-cache 2GiB --max-decision-bytes 500000");
    assertThat(options.outputFormat()).isEqualTo(Format.JSON);
    assertThat(options.stateBackend()).contains(JobOptions.StateBackend.ROCKSDB);
    assertThat(options.startFrom()).isEqualTo(JobOptions.StartPosition.LATEST);
    assertThat(options.parallelism()).contains(3);
    assertThat(options.checkpointInterval()).contains(Duration.ofMillis(250));
    assertThat(options.transactionTimeout()).isEqualTo(Duration.ofDays(7));
    assertThat(options.tenantCacheBytes()).contains(2L << 30);
    assertThat(options.tenant().settings().maxDecisionBytes()).isEqualTo(500_000);
  }

  @Test
  void transactionTimeoutSuitsAStockBrokerUnlessSet() {
    assertThat(new JobOptions().transactionTimeout()).isLessThanOrEqualTo(Duration.ofMinutes(15));
    JobOptions given = parse("--transaction-timeout 1h");
    given.setDefaultTransactionTimeout(Duration.ofDays(7));
    assertThat(given.transactionTimeout()).isEqualTo(Duration.ofHours(1));
  }

  @Test
  void deploymentsOnDifferentTopicsHaveDifferentNames() {
    assertThat(
            List.of(
                new JobOptions(),
                parse("--events-topic x"),
                parse("--decisions-topic x"),
                parse("--rejected-topic x")))
        .extracting(JobOptions::name)
        .startsWith("shortlist")
        .doesNotHaveDuplicates();
    assertThat(parse("--events-topic x --name mine").name()).isEqualTo("mine");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --paralelism 2                     | did you mean --parallelism
          --parallelism 0                    | give 1 to 720
          --parallelism 721                  | give 1 to 720
          --checkpoint-interval 5            | is not a duration
          --checkpoint-interval 1ms          | give 10ms or more
          --transaction-timeout 30d          | at most 24d
          --tenant-cache 99999999999999g     | is not a size
          --state-backend disk               | not one of hashmap, rocksdb
          --events-topic a/b                 | --events-topic is not a name
          --decisions-topic shortlist.events | the same topic twice
          --snapshot-topic a/b               | --snapshot-topic is not a name
          --snapshot-topic shortlist.events  | --snapshot-topic names a topic that the job uses
          --snapshot-topic x --current-topic x | names a topic that the job uses
          --max-decision-bytes 0             | --max-decision-bytes is 0
          --default-configure absent.json    | absent.json: no such file
          """)
  void refusesWithTheCure(String args, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse(args).validate())
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"size":3}                                | UTF-8
          \uFEFF{"size":3}                          | UTF-8
          {"size":3}                                | UTF-16
          {"id":"x","configure":{"size":3}}         | UTF-8
          {"tenant":"shop","configure":{"size":3}}  | UTF-8
          """)
  void readsTheDefaultConfigure(String content, String charset) throws IOException {
    assertThat(withFile(content, charset).settings().defaultConfigure().getSize()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                            | holds no JSON object
          {"size":                      | not valid JSON at line 1
          {"size":3} {"size":4}         | more than one JSON value
          {"sise":3}                    | sise
          {"size":-1}                   | size
          {"tenant":"shop","remove":{}} | has no configure
          """)
  void refusesABadDefaultConfigure(String content, String message) throws IOException {
    TenantOptions options = withFile(content, "UTF-8");
    assertThatIllegalArgumentException()
        .isThrownBy(options::settings)
        .withMessageContainingAll("default.json: ", message);
  }

  private TenantOptions withFile(String content, String charset) throws IOException {
    Path file =
        Files.writeString(folder.resolve("default.json"), content, Charset.forName(charset));
    return JobArguments.parse("--default-configure", file.toString()).options.tenant();
  }

  private static JobOptions parse(String args) {
    return JobArguments.parse(args.split(" ")).options;
  }
}
