package dev.shortlist.importers.log;

import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One entry of a log, in any format. What the log does not record is empty. */
public record Request(String method, String target, String status, String size) {
  private static final Pattern LINE = Pattern.compile("([A-Z]+) +(\\S.*?)(?: ++HTTP/\\S+)? *+");
  private static final Pattern METHOD =
      Pattern.compile("(?i)GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|CONNECT|TRACE");
  // As traces of memcached, Redis and disks name them.
  private static final Pattern READ = Pattern.compile("(?i)[MH]?GETS?|GET_LEASE|READ|R");
  private static final Pattern WRITE =
      Pattern.compile(
          "(?i)[MH]?SET|SET_LEASE|SETEX|ADD|REPLACE|CAS|APPEND|PREPEND|INCR|DECR|DEL|INSERT|UPDATE|WRITE|W");
  private static final Pattern EXPONENT = Pattern.compile("[1-5]([.,]\\d{1,30})?[eE]\\+?0?2");
  // Also "404 Not Found", and IIS's "404.2". CloudFront writes 000 if the client left first.
  private static final Pattern STATUS = Pattern.compile("([1-5]\\d\\d|000)([ .,].*)?");

  /** From a request line such as "GET /a HTTP/1.1". */
  static Request ofLine(String line, String status, String size) {
    Matcher parts = LINE.matcher(line);
    return parts.matches()
        ? new Request(parts.group(1), parts.group(2), status, size)
        : new Request("?", line, status, size);
  }

  /** From a log's fields, where the target may be a whole request line, or lack its query. */
  static Request ofFields(String method, String target, String query, String written, String size) {
    String status = plain(written);
    int space = target.indexOf(' ');
    if (space > 0
        && isMethod(target.substring(0, space))
        && target.contains("/")
        && LINE.matcher(target).matches()) {
      return ofLine(target, status, size);
    }
    boolean whole = Cells.isMissingId(query) || Cells.isMissingId(target) || target.contains("?");
    return new Request(
        method, whole ? target : target + (query.startsWith("?") ? "" : "?") + query, status, size);
  }

  static boolean isMethod(String text) {
    return METHOD.matcher(text).matches();
  }

  static boolean isRead(String text) {
    return READ.matcher(text).matches();
  }

  static boolean isOperation(String text) {
    return isMethod(text) || isRead(text) || WRITE.matcher(text).matches();
  }

  /** Spells a spreadsheet's 4.04E+02 as 404. */
  static String plain(String status) {
    return EXPONENT.matcher(status).matches()
        ? new BigDecimal(status.replace(',', '.')).toBigInteger().toString()
        : status;
  }

  static boolean isStatus(String text) {
    return STATUS.matcher(text).matches();
  }

  /** Whether the object itself was sent, and not a part of it, a redirect or "not modified". */
  boolean isAnsweredWhole() {
    return !isStatus(status) || status.startsWith("200") || status.startsWith("203");
  }

  /** The one rule of all formats: only a GET that did not fail is a cache's to answer. */
  String cachedTarget() {
    if (!method.isEmpty() && !isRead(method)) {
      throw LeftOut.because("requests that were no GET");
    } else if (isStatus(status) && (status.charAt(0) >= '4' || status.charAt(0) == '0')) {
      throw LeftOut.because("requests that failed");
    }
    return target;
  }
}
