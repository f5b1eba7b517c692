package spbm.daemon.socket;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import spbm.common.Errors;
import spbm.control.client.ControlException;
import spbm.daemon.requests.ControlRequest;
import spbm.daemon.requests.Reply;
import spbm.daemon.requests.Requests;
import spbm.daemon.requests.Watch;
import spbm.daemon.server.Connections;
import spbm.daemon.state.ControlMetric;
import spbm.routing.node.Counters;

/**
 * One control client. It reads on only when the last reply is written, so replies keep their order,
 * and a client that never reads holds one reply and stalls nobody but itself.
 */
public final class ControlConnection extends ChannelInboundHandlerAdapter
    implements Connections.Client {
  public static final int MAX_CONNECTIONS = 256;
  static final int MAX_LINE_BYTES = 4096;

  private final Channel channel;
  private final Connections connections;
  private final Requests requests;
  private final Watch watch;
  private final Counters counters;
  private final ByteBuf input = Unpooled.buffer(0);
  private @Nullable Consumer<List<Reply>> watcher;
  private long unsentBytes;
  private boolean hasAsked;
  private boolean busy;
  private boolean skippingLine;
  private boolean inputEnded;

  public ControlConnection(
      Channel channel, Connections connections, Requests requests, Watch watch, Counters counters) {
    this.channel = channel;
    this.connections = connections;
    this.requests = requests;
    this.watch = watch;
    this.counters = counters;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    if (connections.admit(this)) {
      channel.read();
    } else {
      drop();
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    if (watcher == null) {
      input.discardReadBytes().writeBytes(bytes);
    }
    bytes.release();
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    if (input.readableBytes() > 2 * MAX_LINE_BYTES && !skippingLine) {
      connections.trim();
    }
    proceed();
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    // A client such as `echo ... | socat` ends its input first, and then waits for the replies.
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      input.writeByte('\n');
      proceed();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    connections.remove(this);
    if (watcher != null) {
      watch.remove(watcher);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    channel.close();
  }

  @Override
  public boolean isIdle() {
    return !hasAsked || (inputEnded && watcher != null);
  }

  @Override
  public long heldBytes() {
    return input.readableBytes() + unsentBytes;
  }

  @Override
  public void drop() {
    if (unsentBytes == 0) {
      send(
          "error "
              + ControlException.UNAVAILABLE
              + "too many control connections; close some, the limit is "
              + MAX_CONNECTIONS
              + "\n");
    }
    channel.close();
  }

  private void proceed() {
    while (!busy && channel.isActive()) {
      int length = watcher == null ? input.bytesBefore((byte) '\n') : -1;
      if (skippingLine && input.isReadable()) {
        input.skipBytes(length < 0 ? input.readableBytes() : length + 1);
        skippingLine = length < 0;
      } else if (watcher == null
          && (length < 0 ? input.readableBytes() : length) > MAX_LINE_BYTES) {
        skippingLine = true;
        begin();
        refuse(
            new IllegalArgumentException(
                "the line is too long; the limit is " + MAX_LINE_BYTES + " bytes"));
      } else if (length >= 0) {
        handle(input.readCharSequence(length + 1, StandardCharsets.UTF_8).toString());
      } else {
        awaitInput();
        return;
      }
    }
  }

  private void awaitInput() {
    if (!inputEnded) {
      channel.read();
    } else if (watcher == null) {
      channel.close();
    }
  }

  private void begin() {
    busy = true;
    hasAsked = true;
    counters.increment(ControlMetric.CONTROL_REQUESTS);
  }

  private void handle(String line) {
    if (line.isBlank()) {
      return;
    }
    begin();
    try {
      ControlRequest request = ControlRequest.parse(line.strip());
      if (request.verb() == ControlRequest.Verb.WATCH) {
        startWatch(request.json());
      } else {
        requests.answer(request).whenComplete((lines, failure) -> finish(request, lines, failure));
      }
    } catch (RuntimeException e) {
      refuse(e);
    }
  }

  private void finish(ControlRequest request, List<String> lines, @Nullable Throwable failure) {
    if (failure != null) {
      refuse(failure);
      return;
    }
    if (request.verb() == ControlRequest.Verb.WRITE) {
      watch.refresh();
    }
    reply(text(lines) + "ok\n");
  }

  private void startWatch(boolean json) {
    busy = false;
    input.clear();
    watcher =
        events -> {
          if (!events.isEmpty()) {
            send(text(events.stream().flatMap(each -> each.as(json).stream()).toList()));
          }
        };
    watch.add(watcher);
  }

  private void refuse(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    String reason = Errors.reason(cause);
    if (!(cause instanceof IllegalArgumentException)) {
      LoggerFactory.getLogger(ControlConnection.class)
          .error("internal error in a control request", cause);
      reason = ControlException.UNAVAILABLE + "internal error (" + cause + "); please report it";
    }
    counters.increment(ControlMetric.CONTROL_REQUESTS_REFUSED);
    reply("error " + Errors.oneLine(reason) + "\n");
  }

  private void reply(String text) {
    // Going on through the event loop, not by a call, gives the other clients their turn.
    send(text).addListener(written -> channel.eventLoop().execute(this::resume));
  }

  private void resume() {
    busy = false;
    proceed();
  }

  private ChannelFuture send(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    // Netty's own record of a waiting write outweighs a short line.
    int cost = bytes.length + 256;
    unsentBytes += cost;
    ChannelFuture written = channel.writeAndFlush(Unpooled.wrappedBuffer(bytes));
    written
        .addListener(done -> unsentBytes -= cost)
        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    if (!written.isDone()) {
      connections.trim();
    }
    return written;
  }

  /** Keeps the promise that no line but the last starts with "ok" or "error". */
  private static String text(List<String> lines) {
    StringBuilder text = new StringBuilder();
    for (String line : lines) {
      text.append(line.startsWith("ok") || line.startsWith("error") ? " " : "");
      text.append(line.replace('\n', ' ').replace('\r', ' ')).append('\n');
    }
    return text.toString();
  }
}
