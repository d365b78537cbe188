package dev.shortlist.importers;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class ImportedLabelsTest {
  private static final String RATINGS = "7\t1\t5\t100\n8\t2\t4\t200\n";

  @TempDir Path folder;

  @Test
  void aVisitHasItsFirstLabelsAndWhatDiffersIsCounted() throws IOException {
    ImportResult run =
        clicks(
            """
            request,item,click,Country,device,time
            r1,a,0,DE,,2
            r2,a,1,NA,,1
            r1,b,1,FR,phone,2
            r1,c,0,,phone,2
            """,
            "--context country,device");
    assertThat(contexts(run)).containsExactly("null", "{country=[DE], device=[phone]}");
    assertThat(run.notes())
        .contains(
            "\"country\" differs from an earlier row of their request, which counts: 1@4",
            "--keep-marks): 1@3")
        .doesNotContain("column \"device\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {"tags;a | 7.0||a", "tags;['a', \"7\"]", "tags;[a,7]", "tags:token_seq;a 7"})
  void aListGivesEachLabelOnce(String name, String cell) throws IOException {
    assertThat(
            contexts(clicks("item\tclick\t" + name + "\nx\t0\t" + cell + "\n", "--context tags")))
        .containsExactly("{tags=[a, 7]}");
  }

  @Test
  void theOpenBanditDatasetNeedsTwoPatterns() throws IOException {
    String items =
        file(
            ",item_id,item_feature_0,item_feature_1\n0,0,-0.6771,c8\n1,1,0.7456,7f\n2,2,0.7456,7f\n");
    ImportResult run =
        clicks(
            ",item_id,click,user_feature_0,user_feature_1,user-item_affinity_0\n0,1,0,ce,2d,0.0\n1,0,1,81,2d,0.0\n",
            "--context user_feature_* --attributes * --items " + items);
    assertThat(contexts(run))
        .containsExactly(
            "{user_feature_0=[ce], user_feature_1=[2d]}",
            "{user_feature_0=[81], user_feature_1=[2d]}");
    assertThat(attributes(run))
        .containsExactly(
            "1{item_feature_0=[0+], item_feature_1=[7f]}",
            "0{item_feature_0=[<0], item_feature_1=[c8]}");
    assertThat(run.events().get(1).getCatalogue()).isNotNull();
  }

  @Test
  void usersAreJoinedByIdBesideTheColumnsOfTheLog() throws IOException {
    ImportResult run =
        clicks(
            "item,click,who,device\na,0,7.0,tv\na,0,9,pc\na,1,,pc\n",
            "--context device,tier --user-column who --users-id-column key --users "
                + file("tier;key\ngold;7\n"));
    assertThat(contexts(run))
        .containsExactly("{tier=[gold], device=[tv]}", "{device=[pc]}", "{device=[pc]}");
    assertThat(run.notes())
        .contains("1 of 3, the first for user \"9\"", "no user to look up in --users: 1@4");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "8|61|F|none|T8H1N\n7|19|M|artist|01002\n",
        "8::F::61::none::1\n7::M::19::artist::2\n"
      })
  void theUsersOfMovieLensNeedNoHeader(String users) throws IOException {
    assertThat(
            contexts(ratings(RATINGS, "--context age=30,gender,occupation --users " + file(users))))
        .containsExactly(
            "{age=[<30], gender=[M], occupation=[artist]}",
            "{age=[30+], gender=[F], occupation=[none]}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1|A, The (1990)|||http://a|0|1|0|0|0|1|0|0|0|0|0|0|0|0|0|0|0|0|0\n2|B||||0|0|0|0|0|0|0|0|0|0|0|0|0|0|0|0|0|0|1\n",
        "1::A, The (1990)::Action|Comedy\n2::B::Western\n",
        "movieId,title,genres\n1,\"A, The (1990)\",Action|Comedy\n2,B,Western\n"
      })
  void theFilmsOfMovieLensGiveAllTheirGenres(String films) throws IOException {
    String path = file(films);
    for (String catalogue : List.of("", " --catalogue " + path)) {
      assertThat(attributes(ratings(RATINGS, "--attributes genres --items " + path + catalogue)))
          .containsExactly("1{genres=[Action, Comedy]}", "2{genres=[Western]}");
    }
  }

  @Test
  void aTableOfRatingsDescribesItsUsersAndTheItemsOfItsCatalogue() throws IOException {
    ImportResult run =
        ratings(
            "user,item,rating,town,brand\nu,a,5,Ulm,x\nv,b,4,Rome,y\nu,b,3,Oslo,y\nv,c,1,Rome,z\n",
            "--context town --attributes 5 --catalogue " + file("item\na\nb\n"));
    assertThat(contexts(run)).containsExactly("{town=[Ulm]}", "{town=[Rome]}");
    assertThat(attributes(run)).containsExactly("a{brand=[x]}", "b{brand=[y]}");
    assertThat(run.notes()).contains("of their user, which counts: 1@4", "wrote 2 users");
  }

  @Test
  void manyNumbersAreBandedIntoFifthsUnlessTheyAreCodes() throws IOException {
    ImportResult run = clicks(log(25, i -> "" + i), "--context n");
    assertThat(contexts(run))
        .isEqualTo(
            IntStream.range(0, 25)
                .mapToObj(
                    i ->
                        "{n=["
                            + List.of("<5", "5..10", "10..15", "15..20", "20+").get(i / 5)
                            + "]}")
                .toList());
    assertThat(run.err()).contains("n=5/10/15/20", "n=labels");
    assertThat(contexts(clicks(log(24, i -> "" + i), "--context n"))).endsWith("{n=[23]}");
    assertThat(contexts(clicks(log(25, i -> i + "|99"), "--context n"))).endsWith("{n=[24, 99]}");
    ImportResult codes = clicks(log(25, i -> "" + i), "--context *,n=labels");
    assertThat(contexts(codes)).endsWith("{n=[24]}");
    assertThat(codes.err()).contains("25 values that seldom repeat");
  }

  @Test
  void fractionsAreBandedHoweverTheyAreSpelt() throws IOException {
    List<String> prices = List.of("1,250", "9,5 €", "1.000,5", "free", "4,5E+00");
    assertThat(contexts(clicks(log(5, prices::get), "--context n=2/9.5/100")))
        .containsExactly("{n=[<2]}", "{n=[9.5..100]}", "{n=[100+]}", "{n=[free]}", "{n=[2..9.5]}");
    assertThat(contexts(clicks(log(20, i -> i < 19 ? "0" : "0.0371"), "--context n")))
        .endsWith("{n=[<0.03]}", "{n=[0.03+]}");
    assertThat(clicks(log(1, i -> "1.250"), "--context n").failure())
        .contains(":2:", "\"1.250\"", "--decimal");
  }

  @Test
  void theLongestListMakesRoomForTheOtherLabels() throws IOException {
    ImportResult run =
        clicks("item,click,basket,land\na,0," + words(70, "|") + ",DE\n", "--context basket,land");
    assertThat(contexts(run)).containsExactly("{basket=[" + words(63, ", ") + "], land=[DE]}");
    assertThat(run.err()).contains("over 64 labels, whose longest lists lose their ends: 1");
  }

  @Test
  void manyAttributesAreSpreadOverSmallEvents() throws IOException {
    ImportResult run = clicks(log(1200, i -> "x".repeat(1000)), "--attributes n");
    assertThat(attributes(run)).hasSize(1200).doesNotHaveDuplicates();
    assertThat(run.out().lines().mapToInt(String::length).max().orElseThrow())
        .isLessThan(1_000_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "clicks;--context click;holds the click",
        "clicks;--attributes 3;holds the click",
        "ratings;--context rating;holds the rating",
        "ratings;--attributes rating;holds the rating",
        "ratings;--context item;holds the item",
        "clicks;--context town;has \"user\", \"item\", \"click\"",
        "clicks;--context 9;no column \"9\"",
        "clicks;--context 5,6;two columns for --context",
        "clicks;--context user=2/1;rising edges",
        "clicks;--context user=old;rising edges",
        "clicks;--context user=1;no number to band",
        "clicks;--context ,user;no name",
        "clicks;--users DATA;--context names no column of --users",
        "clicks;--user-column user;needs --users",
        "clicks;--items-id-column item;needs --items",
        "ratings;--layout baskets --context user;baskets have no columns",
        "ratings;--layout baskets --context x --users DATA;baskets name no user"
      })
  void whatCannotServeIsRefusedBeforeAnyEvent(String kind, String options, String cause)
      throws IOException {
    ImportResult run =
        ImportResult.of(
            kind,
            folder,
            "user,item,click,rating,x,x\nu,a,1,5,p,q\n",
            options.replace("DATA", folder.resolve("data").toString()));
    assertThat(run.failure()).contains(cause);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void moreColumnsThanLabelsAreRefused() throws IOException {
    String cells = words(65, ",");
    assertThat(clicks("item,click," + cells + "\na,0," + cells + "\n", "--context w*").failure())
        .contains("over 64 columns");
  }

  private static String words(int count, String separator) {
    return IntStream.range(0, count).mapToObj(i -> "w" + i).collect(joining(separator));
  }

  private static String log(int rows, IntFunction<String> cell) {
    return IntStream.range(0, rows)
        .mapToObj(i -> "i" + i + ";0;" + cell.apply(i))
        .collect(joining("\n", "item;click;n\n", "\n"));
  }

  private String file(String text) throws IOException {
    return Files.writeString(folder.resolve("second"), text).toString();
  }

  private ImportResult clicks(String text, String options) throws IOException {
    return ImportResult.of("clicks", folder, text, options);
  }

  private ImportResult ratings(String text, String options) throws IOException {
    return ImportResult.of("ratings", folder, text, options);
  }

  private static List<String> contexts(ImportResult run) {
    return run.events().stream()
        .filter(event -> event.getImpression() != null || event.getReward() != null)
        .map(event -> String.valueOf(event.getContext()))
        .toList();
  }

  private static List<String> attributes(ImportResult run) {
    return run.events().stream()
        .filter(event -> event.getCatalogue() != null)
        .flatMap(event -> event.getCatalogue().getPut().stream())
        .map(put -> put.getItem() + put.getAttributes())
        .toList();
  }
}
