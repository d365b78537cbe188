package dev.shortlist.cli.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.common.CommandException;
import dev.shortlist.common.ErrorLine;
import dev.shortlist.importers.ClicksImporter;
import dev.shortlist.importers.EdgesImporter;
import dev.shortlist.importers.Importer;
import dev.shortlist.importers.RatingsImporter;
import dev.shortlist.importers.RequestsImporter;
import dev.shortlist.importers.text.Sink;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Reward;
import dev.shortlist.tenant.Result;
import dev.shortlist.tenant.TenantSettings;
import dev.shortlist.tenant.Tenants;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Any file is imported, with every row accounted for and no event rejected, or is refused. */
public final class ImportFuzzer {
  private static final EventCodec CODEC = new EventCodec();
  private static final Pattern LEFT_OUT =
      Pattern.compile("left out .*: ([\\d,]+), the first at .*");
  private static final Pattern EDGES = Pattern.compile("read ([\\d,]+) edges.*");
  private static final List<Importer> IMPORTERS =
      List.of(
          CommandLine.populateCommand(new RatingsImporter(), "-"),
          CommandLine.populateCommand(new ClicksImporter(), "-"),
          CommandLine.populateCommand(new EdgesImporter(), "-", "--rounds=1"),
          CommandLine.populateCommand(new RequestsImporter(), "-", "--count-column=none"),
          CommandLine.populateCommand(new RatingsImporter(), "-", "--context=*", "--attributes=*"),
          CommandLine.populateCommand(new ClicksImporter(), "-", "--context=*", "--attributes=*"));
  // A long run can keep to one kind of importer, such as "clicks".
  private static final String ONLY = System.getProperty("fuzz.importer", "");
  // JSON and whole shelves give a line any number of rows.
  private static final Pattern SEVERAL =
      Pattern.compile(
          "(?is).*([\\[{]|-[01]|shelf|slate|shown|response|[a-z]s\\b|[a-z]\\W+s\\b|inview).*");

  private ImportFuzzer() {}

  /** The first byte picks the importer. */
  static List<byte[]> seeds() {
    return Stream.of(
            "0user,item,rating,date,note\n1,a,4.5,2024-01-31,\"x\ny\"\n2,b,NA,,\n",
            "01\t10\t4\t881250949\n2\t20\t3\t881250950\n",
            "1request,item,position,click,propensity\nr,a,1,0,0.5\nr,b,2,1,0.5\n",
            "1event,user,time,item,price,quantity,order_id\nview,u,1,a,,,\nclick,u,2,a,,,\npurchase,u,3,a,$4.50,2,o\n",
            "1{\"type\":\"query\",\"query_id\":1,\"results\":[\"a\",7]}\n{\"type\":\"click\",\"query_id\":1,\"item\":7}\n",
            "1{\"at\":{\"time\":1.5},\"items\":[{\"id\":\"a\",\"click\":true},{\"id\":2,\"click\":0}]}\n",
            "11\tU1\t11/13/2019 3:05:10 PM\tN1\tN2-0 N3-1\n",
            "1shelf,clicked_item,prob\na|b,b,0.5|0.25\n\"[1 2]\",,\n",
            "12:0:0.25 | a\n1:-1:0.5 |n b:1.5 c\n",
            "1shared |u a\n|i x\n0:1:0.5 'y|i y\n\n",
            "0{\"user\":1,\"item\":\"a\",\"rating\":4.125}\n",
            "2{\"from\":1,\"to\":2}\n",
            "3key,op,status\na,GET,2.00E+02\nb,SET,200\n",
            "2%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 1\n",
            "2source,target\nann,bob\nbob,cyd\n",
            "3#Fields: cs-method cs-uri-stem sc-status\nGET /a 200\nPOST /b 200\n",
            "3h - - [02/Mar/2026:08:00:01 +0000] \"GET /a HTTP/1.1\" 200 8\nrotated\n",
            "3{\"uri\":\"/a\",\"status\":200}\n{\"uri\":\"/b\",\"status\":404}\n",
            "4user,item,rating,price,tags\nu,a,4,$1.5,x|y\nv,b,2,-20,\"['x', 7]\"\n",
            "5request,item,click,land,score\nr,a,0,DE,0.25\nr,b,1,NA,1e3\ns,a,0,FR|DE,0\n")
        .map(seed -> seed.getBytes(UTF_8))
        .toList();
  }

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length == 0) {
      return;
    }
    List<Importer> chosen =
        IMPORTERS.stream()
            .filter(one -> one.getClass().getSimpleName().toLowerCase(Locale.ROOT).startsWith(ONLY))
            .toList();
    Importer importer = chosen.get(Math.floorMod(input[0], chosen.size()));
    System.setIn(new ByteArrayInputStream(input, 1, input.length - 1));
    Account account = new Account();
    try {
      importer.run(account);
    } catch (CommandException e) {
      Promises.checkReason(ErrorLine.of(e));
      return;
    }
    String text = new String(input, 1, input.length - 1, UTF_8);
    // Lines can be counted here only in plain text. Excel's "sep=" and the header are no rows.
    if (!account.joinedLines && text.matches("[\\t\\r\\n -~]*")) {
      long rows =
          text.lines()
              .filter(line -> line.matches(".*[A-Za-z0-9].*") && !line.matches("(?i)\"?sep=.*"))
              .count();
      Promises.check(account.rows + account.actions >= rows - 1, "no row is lost");
      Promises.check(
          account.rows <= text.lines().count() || SEVERAL.matcher(text).matches(),
          "no row counts twice");
    }
  }

  private static final class Account implements Sink {
    private final Tenants tenants = new Tenants(TenantSettings.standard());
    private long rows;
    // Clicks and purchases, which may have rows of their own.
    private long actions;
    private boolean joinedLines;

    @Override
    public void event(String json) {
      Event event = CODEC.decode(json.getBytes(UTF_8));
      Promises.check(tenants.apply(event) instanceof Result.Accepted, "no event is rejected");
      Reward reward = event.getReward();
      if (event.getImpression() != null) {
        rows += event.getImpression().getItems().size();
      } else if (event.getClick() != null || event.getConversion() != null) {
        actions++;
      } else if (reward != null && reward.getBestOf() != null && !reward.getBestOf().isEmpty()) {
        rows += reward.getBestOf().get(0).size();
      } else if (reward != null && reward.getLinear() != null) {
        rows += reward.getLinear().size();
      }
    }

    @Override
    public void note(String remark) {
      Promises.checkReason(remark);
      joinedLines |= remark.startsWith("rows with a quoted cell of several lines");
      rows += remark.contains(": passed over the title ") ? 1 : 0;
      for (Pattern counted : List.of(LEFT_OUT, EDGES)) {
        Matcher count = counted.matcher(remark);
        rows += count.matches() ? Long.parseLong(count.group(1).replace(",", "")) : 0;
      }
    }

    @Override
    public void progress(Supplier<String> status) {}
  }
}
