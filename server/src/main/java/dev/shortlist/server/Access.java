package dev.shortlist.server;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.Text;
import dev.shortlist.common.CommandException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * Who may ask what. Without tokens the server is for this machine alone. With any, each right needs
 * its own. Either way no web page of another origin gets through.
 */
public final class Access {
  private static final Pattern TOKEN = Pattern.compile("[!-~]{16,1024}");
  private static final Pattern LOOPBACK_NAME =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");
  private static final String BEARER = "Bearer ";

  private final InetAddress address;
  private final Map<Route.Right, byte[]> tokens = new EnumMap<>(Route.Right.class);

  /**
   * Throws a {@link CommandException} if the host is open to other machines and there is no token.
   */
  @SuppressWarnings("AddressSelection") // A server binds one address.
  public Access(String host, @Nullable Path readToken, @Nullable Path writeToken)
      throws IOException {
    try {
      address = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new CommandException(
          "--http-host " + Text.quote(host) + " does not resolve; give an address of this machine",
          e);
    }
    if (readToken != null) {
      tokens.put(Route.Right.READ, read(readToken));
    }
    if (writeToken != null) {
      tokens.put(Route.Right.WRITE, read(writeToken));
    }
    if (tokens.isEmpty() && !address.isLoopbackAddress()) {
      throw new CommandException(
          "--http-host "
              + host
              + " lets other machines in; give --read-token-file, --write-token-file or both");
    }
    if (tokens.size() == 2
        && Arrays.equals(tokens.get(Route.Right.READ), tokens.get(Route.Right.WRITE))) {
      throw new CommandException(
          "--read-token-file and --write-token-file hold the same token, so every reader could write; give each its own");
    }
  }

  /** For this machine alone, with no tokens. */
  public static Access loopback() throws IOException {
    return new Access("127.0.0.1", null, null);
  }

  InetAddress address() {
    return address;
  }

  /** Throws a {@link Refusal} unless the request may take the route. */
  void check(Request request, Route route) {
    // A foreign site can point a name of its own at loopback, and is then the same origin.
    if (tokens.isEmpty() && !LOOPBACK_NAME.matcher(Request.getServerName(request)).matches()) {
      throw new Refusal(403, "without tokens this server answers only as localhost or 127.0.0.1");
    }
    if (route != Route.PAGE && isForeign(request.getHeaders())) {
      throw new Refusal(
          403,
          "a web page of another origin may not call this server; call it from your own server");
    }
    require(request, route.right);
  }

  /** Throws a {@link Refusal} unless the request has the right. */
  void require(Request request, Route.Right right) {
    if (tokens.isEmpty() || right == Route.Right.NONE || has(request, right)) {
      return;
    }
    String name = right == Route.Right.READ ? "read" : "write";
    if (right != Route.Right.EITHER && !tokens.containsKey(right)) {
      throw new Refusal(403, "this server was started without --" + name + "-token-file");
    }
    throw new Refusal(
        401,
        "send the %s token, as 'Authorization: Bearer TOKEN'%s"
            .formatted(name, right == Route.Right.EITHER ? "; the read token can only peek" : ""));
  }

  private boolean has(Request request, Route.Right right) {
    if (right == Route.Right.EITHER) {
      return has(request, Route.Right.WRITE) || has(request, Route.Right.READ);
    }
    byte[] token = tokens.get(right);
    String given =
        Objects.requireNonNullElse(request.getHeaders().get(HttpHeader.AUTHORIZATION), "");
    return token != null
        && given.regionMatches(true, 0, BEARER, 0, BEARER.length())
        && MessageDigest.isEqual(given.substring(BEARER.length()).strip().getBytes(UTF_8), token);
  }

  /**
   * Browsers set these two headers, and no page can. Other clients send neither. The browser's own
   * verdict comes first, because a proxy may change the host that the origin is compared with.
   */
  private static boolean isForeign(HttpFields headers) {
    String site = headers.get("Sec-Fetch-Site");
    String origin = headers.get(HttpHeader.ORIGIN);
    return site != null
        ? !site.equals("same-origin") && !site.equals("none")
        : origin != null && !origin.endsWith("://" + headers.get(HttpHeader.HOST));
  }

  private static byte[] read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new CommandException(file + ": is a folder; name the file with the token");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(4096);
    }
    // Windows writes UTF-16 or a byte-order mark.
    boolean isWide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE;
    String token = new String(bytes, isWide ? UTF_16 : UTF_8).replace("\uFEFF", "").strip();
    if (!TOKEN.matcher(token).matches()) {
      throw new CommandException(
          file
              + ": is not one token of 16 to 1,024 ASCII characters without spaces; make one with 'openssl rand -hex 24'");
    }
    return token.getBytes(UTF_8);
  }
}
