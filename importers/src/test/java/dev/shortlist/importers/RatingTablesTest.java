package dev.shortlist.importers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tables as databases, data frames and shops write them. */
final class RatingTablesTest {
  private static final String HEADER = "user,item,rating\n";
  private static final String TWO = "[{10=4.0}, {20=3.5}]";
  private static final String BASKETS = "[{jam=1.0, tea=1.0}, {tea=1.0}]";

  @TempDir private Path folder;

  static Stream<Arguments> readable() {
    return Stream.of(
        arguments(
            "# user item rating\n1.000000000000000000e+00 1.000000000000000000e+01 4.0e+00\n2.000000000000000000e+00 2.000000000000000000e+01 3.5e+00\n",
            "",
            TWO,
            "read 2"),
        arguments(
            "# item,user,rating\n10.000000,1.000000,4\n2e+01,2.000000,3.5\n", "", TWO, "read 2"),
        arguments(",user,item,rating\n0,1,10,4\n1,2,20,3.5\n", "", TWO, "read 2"),
        arguments(",0,1,2\n0,1,10,4\n1,2,20,3.5\n", "", TWO, "for a header"),
        arguments(
            "\"user\" \"item\" \"rating\"\n\"Ann Lee\" 10 4\n\"Bo\" 20 3.5\n", "", TWO, "read 2"),
        arguments(
            "user_id:token\titem_id:token\trating:float\ttimestamp:float\n2\t20\t3.5\t9\n1\t10\t4\t8\n",
            "",
            TWO,
            "order of time"),
        arguments(
            "wer,was,Note\n1,10,4\n2,20,3.5\n",
            "--user-column 1 --item-column 2 --rating-column 3",
            TWO,
            "for a header"),
        arguments(
            "%%MatrixMarket matrix coordinate real general\n2 20 2\n1 10 4\n2 20 3.5\n",
            "", TWO, "size: 1@2"),
        arguments(
            HEADER + "1,10,4\n1,20,NA\n2,10,#DIV/0!\n2,30,NULL\n2,40,\\N\n2,50,nan\n2,20,3.5\n",
            "",
            TWO,
            "no rating: 5@3"),
        arguments(HEADER + "1,10,4\n,20,1\n2,20,3.5\n", "", TWO, "no user: 1@3"),
        arguments(HEADER + "1,10,4\nNA,20,1\n2,20,3.5\n", "", TWO, "(see --keep-marks): 1@3"),
        arguments(HEADER + "NA,10,4\nNan,20,3.5\n", "--keep-marks", TWO, "read 2"),
        arguments(
            "user,item,rating,date\n2,20,3.5,\n1,10,4,2024-01-31\n",
            "",
            TWO,
            "no time, read as the latest: 1@2"),
        arguments(
            HEADER + "(id),(id),[stars]\n1,10,4\n2,20,3.5\n",
            "",
            TWO,
            "units below the header: 1@2"),
        arguments(
            HEADER + "id,id,stars\n1,10,4\n2,20,3.5\n", "", TWO, "units below the header: 1@2"),
        arguments(
            "| user | item | rating |\n|---|---|---|\n| 1 | 10 | 4 |\n| 2 | 20 | 3.5 |\n",
            "",
            TWO,
            "read 2"),
        arguments(HEADER + "1,10,4\nSubtotal,,4\n2,20,3.5\nTotal,2,7.5\n", "", TWO, "totals: 2@3"),
        arguments(HEADER + "Total,10,4\n2,20,3.5\n", "", TWO, "read 2"),
        arguments(HEADER + "1,10,2\n1,10,4\n2,20,3.5\n", "", TWO, "replaces: 1@2"),
        arguments(
            HEADER + "1,10,4\n3,10,-2\n2,20,3.5\n", "--min-rating 1", TWO, "--min-rating: 1@3"),
        arguments(HEADER + "1,10,4\n2,20,3.5\n3,1", "", TWO, "fewer cells than the table: 1@4"),
        arguments(
            HEADER + "1,10,4\n3,10,4,5\n2,20,3.5\n", "", TWO, "more cells than the table: 1@3"),
        arguments(
            "user\titem\trating\tnote\nu1\t10\t4\t\"best I had\nu2\t20\t3.5\tcut at 12\"\n",
            "",
            TWO,
            "(see --quotes): 1@2"),
        arguments(
            "user,item,rating,note\nu1,10,4,\"best\nu2,20,3.5,\"good\" too\n",
            "",
            TWO,
            "(see --quotes): 1@2"),
        arguments(
            "user,item,rating,note\nu1,10,4,\"best\nu2,20,3.5\n", "", TWO, "(see --quotes): 1@2"),
        arguments(
            "user,item,rating,note\nu1,10,4,\"So good,\n\nhot, \"\"sweet\"\", dark, cheap\"\nu2,20,3.5,\n",
            "",
            TWO,
            "several lines: 1@2"),
        arguments(
            "user,item,rating,note\nu1,10,4,\"as in\nu9,10,1,x\"\nu2,20,3.5,\n",
            "--quotes csv",
            TWO,
            "several lines: 1@2"),
        arguments("u1\t\"Weird Al\" Y\t4\n", "", "[{\"Weird Al\" Y=4.0}]", "read 1"),
        arguments("user,item\nu1,tea\nu1,jam\nu2,tea\n", "", BASKETS, "each item is worth 1"),
        arguments(
            "timestamp,visitorid,event,itemid,transactionid\n1,u1,view,tea,\n2,u1,buy,jam,7\n3,u2,view,tea,\n",
            "",
            BASKETS,
            "each item is worth 1"),
        arguments(
            "user,item,price\nu1,tea,3\nu1,jam,4\nu2,tea,3\n",
            "--rating-column none",
            BASKETS,
            "read 3"),
        arguments("u1 tea\nu1 jam\nu2 tea\n", "--rating-column none", BASKETS, "read 3"),
        arguments("tea,jam\ntea\n", "--layout baskets", BASKETS, "read 3"),
        arguments(
            "Item 1;Item 2\ntea;jam\ntea;NA\n",
            "--layout baskets",
            BASKETS,
            "(see --no-header): 1@1"),
        arguments("0,1\ntea,jam\ntea,\n", "--layout baskets", BASKETS, "(see --no-header): 1@1"),
        arguments("\"tea,jam\"\n\"tea\"\n", "--layout baskets", BASKETS, "read 3"),
        arguments("1 2 \n3\n", "--layout baskets", "[{1=1.0, 2=1.0}, {3=1.0}]", "read 3"),
        arguments("7 1 2\n8\n9 3\n", "--layout users", "[{1=1.0, 2=1.0}, {3=1.0}]", "no item: 1@2"),
        arguments("Ann Lee,tea\nBo,tea\nAnn Lee,jam\n", "--layout users", BASKETS, "read 3"),
        arguments("u1: tea, jam\nu2: tea\n", "--layout users", BASKETS, "read 3"),
        arguments(
            "user\titems\nu1\ttea|jam\nu2\ttea\n",
            "--layout users",
            BASKETS,
            "(see --no-header): 1@1"),
        arguments(
            "user,items\nu1,\"['tea', 'jam']\"\nu2,['tea']\n",
            "--layout users",
            BASKETS,
            "read 3"));
  }

  @ParameterizedTest
  @MethodSource("readable")
  void readsAndAccountsForEveryRow(String text, String options, String users, String note)
      throws IOException {
    ImportResult run = ImportResult.of("ratings", folder, text, options);
    assertThat(run.rewards(reward -> new TreeMap<>(reward.getBestOf().get(0)))).hasToString(users);
    assertThat(run.notes()).contains(note);
  }

  static Stream<Arguments> doubtful() {
    return Stream.of(
        arguments(
            "user,name,item,rating,time\n1,10,4,5\n2,20,3,6\n",
            "",
            "has 5 names, but its rows have 4"),
        arguments("user id item rating\n1 10 4\n", "", "--skip 1"),
        arguments(HEADER + "0,1,10,4\n1,2,20,3\n", "", "has 3 names, but its rows have 4"),
        arguments("0,7,10,4\n1,8,20,3\n2,7,20,3\n", "", "--user-column"),
        arguments("user,item,Note\n1,10,4\n", "", "--rating-column none"),
        arguments("user,item,liked\n1,10,no\n", "", "--rating-column none"),
        arguments("1 10\n1 20\n", "", "--rating-column none"),
        arguments("tea,jam,rye\ntea\nrye,brie\n", "", "--layout baskets"),
        arguments("1 2 3\n4 5\n6 7 8\n", "", "--layout baskets"),
        arguments("user,items\nu1,tea,jam\n", "", "--layout users"),
        arguments("order,items\n1,\"tea,jam\"\n", "--layout baskets", "--layout users"),
        arguments("whole milk\nrye bread\n", "--layout baskets", "--separator none"),
        arguments("tea,jam\nTrue,False\n", "--layout baskets", "a column for each item"),
        arguments("user,item,note\nann,tea,\"best\nbo,jam,12\"\n", "", "--quotes none"),
        arguments("[{\"user\":1,\"item\":2,\"rating\":3}]\n", "", "one object a line"),
        arguments(HEADER + "1,10,4\n".repeat(50) + "1,10,good\n".repeat(6), "", "6 of 56 rows"),
        arguments(
            HEADER + "1,10,4\n".repeat(50) + "1,10,good\n", "--max-unreadable 0", "data:52:"));
  }

  @ParameterizedTest
  @MethodSource("doubtful")
  void stopsWhereAReadingIsInDoubt(String text, String options, String cure) throws IOException {
    ImportResult run = ImportResult.of("ratings", folder, text, options);
    assertThat(run.failure()).contains(cure);
    assertThat(run.out()).isEmpty();
  }
}
