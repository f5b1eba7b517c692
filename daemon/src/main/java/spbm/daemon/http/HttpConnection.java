package spbm.daemon.http;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import spbm.daemon.server.Connections;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.state.ControlMetric;
import spbm.routing.node.Counters;

/** One HTTP client: one request, one response, and a bounded time for both. */
public final class HttpConnection extends SimpleChannelInboundHandler<HttpRequest>
    implements Connections.Client {
  public static final int MAX_CONNECTIONS = 64;

  private static final int MAX_LINE_BYTES = 4096;
  private static final int MAX_HEADER_BYTES = 16_384;
  private static final int LIFETIME_SECONDS = 30;
  private static final String TEXT = "text/plain; charset=utf-8";

  private final Channel channel;
  private final Connections connections;
  private final WebPages pages;
  private final Counters counters;
  private @Nullable Future<?> deadline;
  private long unsentBytes;
  private boolean hasAsked;
  private boolean answered;

  private HttpConnection(
      Channel channel, Connections connections, WebPages pages, Counters counters) {
    // Naming the class spares Netty a search by reflection.
    super(HttpRequest.class);
    this.channel = channel;
    this.connections = connections;
    this.pages = pages;
    this.counters = counters;
  }

  public static void serve(
      Channel channel, Connections connections, WebPages pages, Counters counters) {
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES);
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(limits), new HttpConnection(channel, connections, pages, counters));
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    if (connections.admit(this)) {
      deadline = channel.eventLoop().schedule(this::drop, LIFETIME_SECONDS, TimeUnit.SECONDS);
      channel.read();
    } else {
      drop();
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
    if (hasAsked) {
      return;
    }
    hasAsked = true;
    counters.increment(ControlMetric.HTTP_REQUESTS);
    if (request.decoderResult().isFailure()) {
      refuse(HttpResponseStatus.BAD_REQUEST, "the request is malformed or too long");
    } else if (!request.method().equals(HttpMethod.GET)
        && !request.method().equals(HttpMethod.HEAD)) {
      refuse(HttpResponseStatus.METHOD_NOT_ALLOWED, "this server is read-only; use GET");
    } else if (isRebound(request.headers().get("Host", "localhost"))) {
      refuse(
          HttpResponseStatus.FORBIDDEN,
          "this server does not answer to that name; ask for localhost, or for its address");
    } else {
      answer(pages.get(request.uri().split("\\?", 2)[0]));
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    if (!hasAsked) {
      channel.read();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent && isIdle()) {
      channel.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    connections.remove(this);
    if (deadline != null) {
      deadline.cancel(false);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    channel.close();
  }

  @Override
  public boolean isIdle() {
    return !hasAsked || answered;
  }

  @Override
  public long heldBytes() {
    return unsentBytes;
  }

  @Override
  public void drop() {
    channel.close();
  }

  /**
   * A web page elsewhere could point its own name at 127.0.0.1, and so read where its visitor is.
   * The host's name passes, since Debian resolves it to a loopback address.
   */
  private boolean isRebound(String host) {
    return ((InetSocketAddress) channel.localAddress()).getAddress().isLoopbackAddress()
        && !host.matches("(?i)(localhost|[\\d.]+|\\[[\\p{XDigit}:.]+])(:\\d+)?")
        && !host.replaceFirst(":\\d+$", "").equalsIgnoreCase(DaemonSettings.hostName());
  }

  private void answer(@Nullable CompletableFuture<WebPages.Page> coming) {
    if (coming == null) {
      refuse(
          HttpResponseStatus.NOT_FOUND,
          "no such page; there are /, /state.json, /mesh.json, /netjson and /metrics");
      return;
    }
    coming.whenComplete(
        (page, failure) -> {
          if (failure == null) {
            respond(HttpResponseStatus.OK, page);
          } else {
            refuse(
                HttpResponseStatus.SERVICE_UNAVAILABLE,
                "the daemon is busy, or has no radio; try again");
          }
        });
  }

  private void refuse(HttpResponseStatus status, String reason) {
    counters.increment(ControlMetric.HTTP_REQUESTS_REFUSED);
    respond(status, new WebPages.Page(TEXT, reason + "\n"));
  }

  private void respond(HttpResponseStatus status, WebPages.Page page) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(page.body()));
    response
        .headers()
        .set("Content-Type", page.contentType())
        .set("Content-Length", page.body().length)
        .set("Connection", "close")
        .set("Allow", "GET, HEAD")
        .set("Cache-Control", "no-store")
        .set("X-Content-Type-Options", "nosniff")
        .set("Content-Security-Policy", "default-src 'self'; img-src data:");
    unsentBytes = page.body().length;
    channel.writeAndFlush(response).addListener(written -> finish());
    connections.trim();
  }

  /**
   * Closing with input unread would reset the connection, and the client could lose the response.
   */
  private void finish() {
    answered = true;
    unsentBytes = 0;
    DuplexChannel duplex = (DuplexChannel) channel;
    if (duplex.isInputShutdown()) {
      channel.close();
    } else {
      duplex.shutdownOutput();
      channel.read();
    }
  }
}
