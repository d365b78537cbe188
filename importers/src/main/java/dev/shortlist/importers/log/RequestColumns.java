package dev.shortlist.importers.log;

import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.table.ExpectedTable;
import dev.shortlist.importers.table.Headers;
import dev.shortlist.importers.table.Separator;
import dev.shortlist.importers.text.Cells;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a request, by the names that tables, W3C logs and JSON logs give them. The size is
 * looked for only where it is required.
 */
public record RequestColumns(Column item, Column query, Column method, Column status, Column size)
    implements ExpectedTable {
  /** Takes the options that name a column. An item that is named gets no query added. */
  public static RequestColumns of(
      @Nullable String item,
      @Nullable String method,
      @Nullable String status,
      @Nullable String size,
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
            "method csmethod requestmethod httpmethod httprequestmethod httprequestrequestmethod clientrequestmethod reqmethod verb"),
        new Column(
            "status",
            false,
            status,
            "status scstatus statuscode httpstatus httpstatuscode responsestatus responsecode httpresponsestatuscode httprequeststatus edgeresponsestatus downstreamstatus elbstatuscode resstatuscode response code"),
        new Column(
            "size",
            sized,
            size,
            "objectsize objsize filesize bodybytessent responsebodysize httpresponsebodybytes edgeresponsebodybytes downstreamcontentsize responsesize httprequestresponsesize responsebytes edgeresponsebytes httpresponsebytes scbytes bytessent sentbytes size sizebytes sizeinbytes bytes sccontentlen rescontentlength contentlength length"));
  }

  @Override
  public List<Column> columns() {
    return size.required()
        ? List.of(item, query, method, status, size)
        : List.of(item, query, method, status);
  }

  @Override
  public List<Column> unnamed(Separator separator, List<List<String>> rows) {
    if (size.required() && Headers.commonestWidth(rows) == 2) {
      return List.of(item, size);
    }
    return Cells.filled(rows.get(0)).size() == 1 ? List.of(item) : List.of();
  }

  public Request request(Function<Column, String> field) {
    return Request.ofFields(
        field.apply(method),
        field.apply(item),
        field.apply(query),
        field.apply(status),
        field.apply(size));
  }

  /** Whether a column holds what its name suggests, as a "method" of payment does not. */
  boolean isMeant(Column column, List<String> values) {
    if (column.given() != null) {
      return true;
    } else if (column.equals(method)) {
      return values.stream().anyMatch(Request::isMethod);
    }
    return !column.equals(status)
        || 2 * values.stream().filter(Request::isStatus).count() > values.size();
  }
}
