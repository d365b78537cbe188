package dev.shortlist.importers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class RatingsImporterTest {
  private static final String CLEAN =
      "userId,movieId,rating,timestamp\n1,café,4.5,300\n2,b,3,200\n1,b,2,400\n";
  private static final List<Map<String, Double>> USERS =
      List.of(Map.of("b", 3.0), Map.of("café", 4.5, "b", 2.0));

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "1::café::4.5::300\n2::b::3::200\n1::b::2::400",
        "1\tcafé\t4.5\t300\r2\tb\t3\t200\r1\tb\t2\t400\r",
        "Ratings of last March\n2 b 3\n1  café 4.5\n1 b 2\n",
        "\uFEFFsep=;\r\nUSER ID;Movie_Id;Rating;Date\r\n1;café;4,5;13.01.2024\r\n2;b;3,000;12.01.2024\r\n1;b;2;01.02.2024\r\n",
        "Ratings, by user,,\n,,,\n rating , \"item\" ,user,time,\n4.5,\"café\" ,1,2/1/2024\n\n,,,\n3,\u00a0b,2,1/2/2024 1:00 PM\n2,=\"b\",1,2/13/2024\n",
        "user,item,rating,note\n2,b,3,\"two\nlines\"\nuser,item,rating,note\n1,b,5\n1,café,4.5\n1,b,2\n3,b,\n4,b,0\n",
        "user|item|stars|date\n1|b|2|3 Feb 2024\n1|b|5|Feb 2, 2024\n1|café|4.5|2024-01-01T10:00Z\n2|b|3|2024-01-01 11:00:00+02:00\n"
      })
  void everySpellingGivesTheSameUsers(String text) throws IOException {
    assertThat(users(run(text, ""))).isEqualTo(USERS);
  }

  @ParameterizedTest
  @CsvSource({"UTF-16,''", "UTF-16LE,''", "UTF-32,''", "windows-1252,--encoding windows-1252"})
  void readsOtherEncodingsInsideGzip(String encoding, String options) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(bytes)) {
      gzip.write(CLEAN.getBytes(Charset.forName(encoding)));
    }
    assertThat(users(ImportResult.of("ratings", folder, bytes.toByteArray(), options)))
        .isEqualTo(USERS);
  }

  @Test
  void assumesExcelsWesternEncodingAndSaysSo() throws IOException {
    ImportResult run = ImportResult.of("ratings", folder, CLEAN.getBytes(ISO_8859_1), "");
    assertThat(users(run)).isEqualTo(USERS);
    assertThat(run.err()).contains("data:2:", "windows-1252", "--encoding");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1251,чай,''",
    "Shift_JIS,コーヒー,''",
    "GBK,茶,''",
    "ISO-8859-1,café,--encoding UTF-8"
  })
  void doesNotGuessAnotherEncoding(String encoding, String item, String options)
      throws IOException {
    byte[] bytes = ("user,item,rating\n1," + item + ",5\n").getBytes(Charset.forName(encoding));
    assertThat(ImportResult.of("ratings", folder, bytes, options).failure())
        .contains("data:2:", "not UTF-8", "--encoding");
  }

  @ParameterizedTest
  @CsvSource({
    "1;b;1.234;5, 1.234, --decimal",
    "1;b;4;01/02/2024, 01/02/2024, --date-order",
    "1;b;4;13/02/24, 13/02/24, --date-order",
    "1;b;4;2024-02-30, 2024-02-30, --time-column",
    "1;b;good;5, good, --rating-column",
    "1;b;-1;5, -1, --min-rating",
    "1;b\0c;4;5, NUL character, remove it",
    "'1;\"b\nc\";4;5', holds a line break, remove it",
    "1;1.234568e+07;4;5, rounded, as text",
    "1;9.78E+12;4;5, 9.78E+12, as text",
    "1;b;4;5;6, 5 cells, quotes",
    "1;\"b;4;5, quote, close"
  })
  void namesTheLineTheValueAndTheCure(String row, String value, String cure) throws IOException {
    ImportResult run = run("Title\nuser;item;rating;time\n\n" + row + "\n", "");
    assertThat(run.failure()).contains("data:4:", value, cure);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void optionsSettleWhatTheFileDoesNot() throws IOException {
    String text = "wer;was;Note;wann\n1;a;1.234;01/02/2024\n2;b;2;02/01/2024\n";
    String columns = "--user-column wer --item-column 2 --rating-column note --time-column wann ";
    assertThat(run(text, "").failure()).contains("data:1:", "wer", "--user-column");
    assertThat(users(run(text, columns + "--decimal point --date-order mdy")))
        .containsExactly(Map.of("a", 1.234), Map.of("b", 2.0));
    assertThat(users(run(text, columns + "--decimal comma --date-order dmy")))
        .containsExactly(Map.of("b", 2.0), Map.of("a", 1234.0));
  }

  @Test
  void rowsThatContradictEachOtherSettleNothing() throws IOException {
    assertThat(run("1,a,1,13/01/2024\n2,a,1,01/13/2024\n3,a,1,01/02/2024\n", "").failure())
        .contains("data:3:", "--date-order");
  }

  @Test
  void theOrderOfTimedRowsDoesNotMatter() throws IOException {
    Random random = new Random(1);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      rows.add(i / 10 + "," + i % 13 + "," + (1 + random.nextInt(5)) + "," + random.nextInt(50));
    }
    ImportResult sorted = run(String.join("\n", rows), "");
    Collections.shuffle(rows, random);
    assertThat(users(sorted)).hasSize(50);
    assertThat(run(String.join("\n", rows), "").out()).isEqualTo(sorted.out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "movieId,title,genres\nb,\"Misérables, Les\",Drama|War\nc,Up,DRAMA.\nd,Heat,Action\n",
        "b::\"Misérables, Les::Drama|War\nc::Up::Drama\nd::Heat::Action\n",
        "item,category\nb,NA\nb,Drama\nb,War\nc,Drama\nd,Action\nd,Drama\n",
        "item_id:token\tmovie_title:token_seq\tclass:token_seq\nb\tLes Misérables\tDrama War\nc\tUp\tDrama\nd\tHeat\tAction Crime\n"
      })
  void aCatalogueGivesGroupsWhateverItsTitlesEncoding(String text) throws IOException {
    Path movies = Files.write(folder.resolve("movies"), text.getBytes(ISO_8859_1));
    ImportResult run = run(CLEAN, "--size 3 --min-rating 3 --catalogue " + movies);
    assertThat(run.events().get(0).getConfigure().getGroups())
        .map(group -> group.getName() + group.getSize() + group.getItems())
        .containsExactly("Drama2[b, c]", "Action2[d]");
    assertThat(users(run)).containsExactly(Map.of("b", 3.0));
    assertThat(run.err()).contains("catalogue lacks: 1", "--min-rating: 1");
  }

  @Test
  void movieLensFlagsGiveTheFirstGenre() throws IOException {
    String text =
        "1|Fée, La (1995)|01-Jan-1995||http://example.com/?a,b|0|0|0|1|1"
            + "|0".repeat(14)
            + "\n2|West, The (1996)|||"
            + "|0".repeat(18)
            + "|1\n";
    Path items = Files.write(folder.resolve("u.item"), text.getBytes(ISO_8859_1));
    assertThat(
            run("7\t1\t5\t881250949\n", "--size 2 --catalogue " + items)
                .events()
                .get(0)
                .getConfigure()
                .getGroups())
        .map(group -> group.getName() + group.getItems())
        .containsExactly("Animation[1]", "Western[2]");
  }

  @Test
  void anItemInNoGroupCanBeChosen() throws IOException {
    Path items = Files.writeString(folder.resolve("items"), "item,group\nb,x\ncafé,\n");
    ImportResult run = run(CLEAN, "--catalogue " + items);
    assertThat(run.events().get(0).getConfigure().getItems()).containsExactly("b", "café");
    assertThat(users(run)).isEqualTo(USERS);
  }

  private ImportResult run(String text, String options) throws IOException {
    return ImportResult.of("ratings", folder, text, options);
  }

  private static List<Map<String, Double>> users(ImportResult run) {
    return run.rewards(reward -> reward.getBestOf().get(0));
  }
}
