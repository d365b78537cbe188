package dev.shortlist.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** One HTML page, light or dark as the reader prefers. Its public methods take plain text. */
public final class ReportPage {
  private final String title;
  private final StringBuilder body = new StringBuilder();

  /** Starts a page under a title. */
  public ReportPage(String title) {
    this.title = title;
  }

  /** Adds a section's heading. */
  public ReportPage heading(String text) {
    return markup("<h2>" + Wording.escape(text) + "</h2>\n");
  }

  /** Adds a paragraph. */
  public ReportPage paragraph(String text) {
    return markup("<p>" + Wording.escape(text) + "</p>\n");
  }

  /** Adds charts, side by side where there is room. */
  public ReportPage charts(LineChart... charts) {
    return charts(List.of(charts));
  }

  /** Adds charts, side by side where there is room. */
  public ReportPage charts(List<LineChart> charts) {
    markup("<div class=\"charts\">");
    charts.forEach(chart -> markup(chart.html()));
    return markup("</div>\n");
  }

  /** Adds a main finding, as markup, and right below it the input that it lacks. */
  ReportPage headline(String html, LeftOut leftOut) {
    markup("<p class=\"headline\">" + html + "</p>\n");
    List<String> lines = leftOut.lines();
    if (!lines.isEmpty()) {
      markup("<div class=\"left-out\" role=\"note\">");
      lines.forEach(this::paragraph);
      markup("</div>\n");
    }
    return this;
  }

  ReportPage markup(String html) {
    body.append(html);
    return this;
  }

  /** Writes the page to a writer that encodes UTF-8, and leaves the writer open. */
  public void write(Writer out) throws IOException {
    out.write(
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        """);
    out.write("<title>" + Wording.escape(title) + "</title>\n<style>\n" + style() + "</style>");
    out.write("</head>\n<body><main><h1>" + Wording.escape(title) + "</h1>\n");
    out.append(body).write("</main></body></html>\n");
    out.flush();
  }

  private static String style() throws IOException {
    try (InputStream in =
        Objects.requireNonNull(ReportPage.class.getResourceAsStream("page.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
