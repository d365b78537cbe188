package dev.shortlist.importers.log;

import dev.shortlist.importers.table.ByteCount;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.ExpectedTable;
import dev.shortlist.importers.table.Headers;
import dev.shortlist.importers.table.JsonRows;
import dev.shortlist.importers.table.Row;
import dev.shortlist.importers.table.RowFormat;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.table.Table;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a request, by the names that tables, W3C logs and JSON logs give them. The size is
 * looked for only where it is required.
 */
public record RequestColumns(
    Column item, Column query, Column method, Column status, Column size, Column count)
    implements ExpectedTable {
  // In JSON these are tried before other names. nginx logs both request_uri and uri, and only the
  // first is what the client asked for.
  private static final String TARGETS =
      "requesturi clientrequesturi urloriginal requesturl httprequestrequesturl httprequesturi httpurl httptarget requrl requestpath urlpath httppath";
  private static final int MOST_IN_A_ROW = 1_000_000;

  /** Takes the options that name a column. An item that is named gets no query added. */
  public static RequestColumns of(
      @Nullable String item,
      @Nullable String method,
      @Nullable String status,
      @Nullable String size,
      @Nullable String count,
      boolean sized) {
    return new RequestColumns(
        new Column(
            "item",
            true,
            item,
            "url uri requesturi requesturl path csuristem cachekey key objectid objid object contentid resource file page "
                + Column.itemNames()
                + " csuri requestpath request requestline id"),
        new Column(
            "query",
            false,
            item == null ? null : "none",
            "csuriquery uriquery urlquery querystring args"),
        new Column(
            "method",
            false,
            method,
            "method csmethod requestmethod httpmethod httprequestmethod httprequestrequestmethod clientrequestmethod reqmethod verb op operation optype command cmd rw requesttype type"),
        new Column(
            "status",
            false,
            status,
            "status scstatus statuscode httpstatus httpstatuscode responsestatus responsecode httpresponsestatuscode httprequeststatus edgeresponsestatus downstreamstatus elbstatuscode resstatuscode response code"),
        new Column(
            "size",
            sized,
            size,
            "objectsize objsize filesize bodybytessent responsebodysize httpresponsebodybytes edgeresponsebodybytes downstreamcontentsize responsesize httprequestresponsesize responsebytes edgeresponsebytes httpresponsebytes scbytes bytessent sentbytes size sizebytes sizeinbytes bytes sccontentlen rescontentlength contentlength length"),
        new Column("count", false, count, "opcount"));
  }

  @Override
  public List<Column> columns() {
    return size.required()
        ? List.of(item, query, method, status, count, size)
        : List.of(item, query, method, status, count);
  }

  @Override
  public List<Column> ids() {
    return List.of(item);
  }

  @Override
  public @Nullable RowFormat format(Lines lines) {
    return RequestLog.format(lines, this);
  }

  @Override
  public boolean mayNestRows() {
    return false;
  }

  /** Hands over each request that counts, after its item. */
  public void read(Lines lines, BiConsumer<String, Request> items) {
    boolean isJson =
        lines.sample().stream().anyMatch(line -> JsonRows.object(Cells.trim(line)) != null);
    Column target =
        isJson
            ? new Column(
                item.role(), true, item.given(), TARGETS + " " + String.join(" ", item.usual()))
            : item;
    new RequestColumns(target, query, method, status, size, count).readRows(lines, items);
  }

  private void readRows(Lines lines, BiConsumer<String, Request> items) {
    Table table = new Table(lines, this);
    if (size.required() && size.given() == null && table.layout().header().isEmpty()) {
      lines.tally().note(lines.number() + 1, "took the second column for sizes; see --size-column");
    }
    table.forEach(
        row -> {
          Request request = request(row::text);
          String id = row.id(item, request.cachedTarget());
          if (!Cells.isMissing(request.status()) && !Request.isStatus(request.status())) {
            row.remark("requests whose status is none of HTTP's, read as successes");
          }
          for (int left = times(row); left > 0; left--) {
            items.accept(id, request);
          }
        });
  }

  private int times(Row row) {
    double times = row.has(count) ? ByteCount.read(row.text(count)) : 1;
    if (times == 0) {
      throw LeftOut.because("rows with a count of 0");
    } else if (!(times <= MOST_IN_A_ROW)) {
      throw row.unreadable(
          count, "is no whole number up to 1,000,000", "correct it, or see --count-column");
    }
    return (int) times;
  }

  @Override
  public List<Column> unnamed(Separator separator, List<List<String>> rows) {
    if (size.required() && Headers.commonestWidth(rows) == 2) {
      return List.of(item, size);
    }
    return Cells.filled(rows.get(0)).size() == 1 ? List.of(item) : List.of();
  }

  Request request(Function<Column, String> field) {
    return Request.ofFields(
        field.apply(method),
        field.apply(item),
        field.apply(query),
        field.apply(status),
        field.apply(size));
  }

  @Override
  public boolean isMeant(Column column, String key, List<String> values) {
    if (column.equals(method)) {
      if (key.endsWith("method") || key.equals("verb")) {
        return Headers.most(values, Request::isOperation)
            || values.stream().anyMatch(Request::isMethod);
      }
      // A "type" of "post" may be that of a blog's entry.
      return Headers.most(values, Request::isOperation)
          && (!key.equals("type") || values.stream().anyMatch(Request::isRead));
    }
    return !column.equals(status)
        || Headers.most(values, value -> Request.isStatus(Request.plain(value)));
  }
}
