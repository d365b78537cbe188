package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpHeader;

/**
 * The console as one document, with the scripts and styles that {@code page.html} names put in
 * their places, and a policy under which it can run nothing else and load nothing from elsewhere.
 */
record LivePage(String html, String policy) implements Endpoint {
  private static final Pattern PART =
      Pattern.compile("<script src=\"(.+?)\"></script>|<link rel=\"stylesheet\" href=\"(.+?)\">");
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  static LivePage load() throws IOException, NoSuchAlgorithmException {
    var html = new StringBuilder();
    var scripts = new StringBuilder("; script-src");
    var styles = new StringBuilder("; style-src");
    Matcher part = PART.matcher(resource("page.html"));
    while (part.find()) {
      boolean isScript = part.group(1) != null;
      String text = resource(part.group(isScript ? 1 : 2));
      (isScript ? scripts : styles).append(' ').append(hash(text));
      String inline = "<%s>%s</%1$s>".formatted(isScript ? "script" : "style", text);
      part.appendReplacement(html, Matcher.quoteReplacement(inline));
    }
    return new LivePage(
        part.appendTail(html).toString(),
        "default-src 'none'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
            + scripts
            + styles);
  }

  @Override
  public byte[] answer(Call call) {
    call.response().getHeaders().put(HttpHeader.CONTENT_TYPE, "text/html; charset=utf-8");
    call.response().getHeaders().put("Content-Security-Policy", policy);
    return html.getBytes(UTF_8);
  }

  private static String resource(String name) throws IOException {
    String path = name.startsWith("uplot/") ? name.replace("uplot/", CHARTS) : "page/" + name;
    try (InputStream in = Objects.requireNonNull(LivePage.class.getResourceAsStream(path), path)) {
      // A browser hashes the text with plain line feeds.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  private static String hash(String text) throws NoSuchAlgorithmException {
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
  }
}
