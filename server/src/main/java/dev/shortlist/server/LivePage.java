package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;
import org.eclipse.jetty.http.HttpHeader;

/** The live page as one document, and a policy under which it can load nothing from elsewhere. */
record LivePage(String html, String policy) implements Endpoint {
  static LivePage load() throws IOException, NoSuchAlgorithmException {
    String script = resource("page.js");
    String style = resource("page.css");
    return new LivePage(
        resource("page.html")
            .replace("<style></style>", "<style>" + style + "</style>")
            .replace("<script></script>", "<script>" + script + "</script>"),
        "default-src 'none'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; script-src "
            + hash(script)
            + "; style-src "
            + hash(style));
  }

  @Override
  public byte[] answer(Call call) {
    call.response().getHeaders().put(HttpHeader.CONTENT_TYPE, "text/html; charset=utf-8");
    call.response().getHeaders().put("Content-Security-Policy", policy);
    return html.getBytes(UTF_8);
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(LivePage.class.getResourceAsStream(name))) {
      // A browser hashes the text with plain line feeds.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  private static String hash(String text) throws NoSuchAlgorithmException {
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
  }
}
