package dev.shortlist.server;

import dev.shortlist.codec.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.output.UnsynchronizedByteArrayOutputStream;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;

/**
 * One request's body. No thread waits for it, and it takes room only for the bytes that have come,
 * so clients that stall do not keep others out.
 */
final class Upload {
  private static final Duration LONGEST = Duration.ofSeconds(30);
  // Connections are few enough that each may have so much, whatever the large bodies take.
  private static final int FREE_BYTES = 8 << 10;

  private final Request request;
  private final Semaphore room;
  private int held;
  private boolean isOver;

  /** The room is in bytes, and shared with other uploads. */
  Upload(Request request, Semaphore room) {
    this.request = request;
    this.room = room;
  }

  /** Returns the room for all uploads of a server. A body is copied a few times on its way. */
  static Semaphore roomInHeap() {
    long share = Runtime.getRuntime().maxMemory() / 8;
    return new Semaphore(
        (int) Math.max(2L * Route.EVENTS.mostBodyBytes, Math.min(64 << 20, share)));
  }

  /** Reads the body, and unpacks it. It throws or fails with a {@link Refusal}. */
  CompletableFuture<byte[]> read(Route route) {
    if (route.mostBodyBytes == 0) {
      return CompletableFuture.completedFuture(new byte[0]);
    }
    String coding =
        String.join(",", request.getHeaders().getCSV(HttpHeader.CONTENT_ENCODING, false));
    if (!coding.matches("(?i)|identity|(x-)?gzip")) {
      throw new Refusal(415, "Content-Encoding is " + Text.quote(coding) + "; send gzip, or none");
    }
    checkSize(route, request.getLength());
    var body = UnsynchronizedByteArrayOutputStream.builder().get();
    var whole = new CompletableFuture<Boolean>();
    pump(bytes -> append(route, body, BufferUtil.toArray(bytes)), whole);
    return whole.thenApply(
        unused -> isGzip(coding, body) ? unpack(route, body.toInputStream()) : body.toByteArray());
  }

  /**
   * Reads what is left to no purpose. To close on a client that still sends would reset the
   * connection, and the client would never see the answer.
   */
  void finish(Callback done) {
    var whole = new CompletableFuture<Boolean>();
    var unused = whole.whenComplete((read, failure) -> done.succeeded());
    if (isOver) {
      whole.complete(true);
    } else {
      pump(bytes -> {}, whole);
    }
  }

  /** Gives up its room. */
  void release() {
    room.release(held);
    held = 0;
  }

  private void pump(Consumer<ByteBuffer> sink, CompletableFuture<Boolean> whole) {
    try {
      for (Content.Chunk chunk = request.read(); chunk != null; chunk = request.read()) {
        try {
          take(chunk, sink);
        } finally {
          chunk.release();
        }
        if (isOver) {
          whole.complete(true);
          return;
        }
      }
      request.demand(() -> pump(sink, whole));
    } catch (RuntimeException | OutOfMemoryError e) {
      whole.completeExceptionally(e);
    }
  }

  private void take(Content.Chunk chunk, Consumer<ByteBuffer> sink) {
    boolean isLate =
        chunk.getFailure() instanceof TimeoutException
            || System.nanoTime() - request.getHeadersNanoTime() > LONGEST.toNanos();
    isOver = chunk.isLast() || isLate || chunk.getFailure() != null;
    if (isLate) {
      throw new Refusal(408, "the body took over 30 s to arrive, and nothing was sent; split it");
    }
    if (chunk.getFailure() != null) {
      throw new Refusal(400, "the body is cut short, and nothing was sent; send it again");
    }
    sink.accept(chunk.getByteBuffer());
  }

  private static boolean isGzip(String coding, UnsynchronizedByteArrayOutputStream body) {
    return body.size() > 0 && coding.toLowerCase(Locale.ROOT).endsWith("gzip");
  }

  private byte[] unpack(Route route, InputStream packed) {
    var body = UnsynchronizedByteArrayOutputStream.builder().get();
    try (var in = new GZIPInputStream(packed)) {
      for (byte[] piece = in.readNBytes(FREE_BYTES);
          piece.length > 0;
          piece = in.readNBytes(FREE_BYTES)) {
        append(route, body, piece);
      }
    } catch (IOException e) {
      throw new Refusal(400, "the body is not the gzip that its Content-Encoding says");
    }
    return body.toByteArray();
  }

  private void append(Route route, UnsynchronizedByteArrayOutputStream body, byte[] piece) {
    checkSize(route, body.size() + piece.length);
    if (body.size() + piece.length > FREE_BYTES) {
      if (!room.tryAcquire(piece.length)) {
        throw new Refusal(
            503, "too many large bodies are under way, and nothing was sent; try again");
      }
      held += piece.length;
    }
    body.write(piece, 0, piece.length);
  }

  private static void checkSize(Route route, long bytes) {
    if (bytes > route.mostBodyBytes) {
      throw new Refusal(
          413,
          "the body is over %d MiB, and nothing was sent; %s"
              .formatted(
                  route.mostBodyBytes >> 20,
                  route == Route.RANK ? "shorten exclude or only" : "split it"));
    }
  }
}
