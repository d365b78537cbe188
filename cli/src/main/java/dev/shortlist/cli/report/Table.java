package dev.shortlist.cli.report;

import java.util.List;

/** A table of figures that scrolls where the page is too narrow, by keyboard too. */
final class Table {
  private Table() {}

  /** The title and the header are text. The rows are markup, and each begins with its name. */
  static String html(String title, List<String> header, List<List<String>> rows) {
    StringBuilder out = new StringBuilder("<div class=\"scroll\" tabindex=\"0\" role=\"region\"");
    out.append(" aria-label=\"" + Wording.escape(title) + "\"><table><thead><tr>");
    header.forEach(cell -> out.append("<th>" + Wording.escape(cell) + "</th>"));
    out.append("</tr></thead><tbody>\n");
    for (List<String> row : rows) {
      out.append("<tr><th scope=\"row\"><div>" + row.get(0) + "</div></th><td>")
          .append(String.join("</td><td>", row.subList(1, row.size())) + "</td></tr>\n");
    }
    return out.append("</tbody></table></div>\n").toString();
  }
}
