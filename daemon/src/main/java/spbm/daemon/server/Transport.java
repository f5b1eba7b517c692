package spbm.daemon.server;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.ServerChannel;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import spbm.common.Errors;

/** The servers' one Netty thread: on epoll, or on NIO where Netty has no native library. */
public final class Transport implements AutoCloseable {
  private static final int READ_BYTES = 8192;

  static {
    // A few clients need no pools. The two IDs spare Netty a search of the network interfaces.
    System.getProperties().putIfAbsent("io.netty.allocator.type", "unpooled");
    System.getProperties().putIfAbsent("io.netty.recycler.maxCapacityPerThread", "0");
    System.getProperties().putIfAbsent("io.netty.leakDetection.level", "disabled");
    System.getProperties().putIfAbsent("io.netty.jfr.enabled", "false");
    System.getProperties().putIfAbsent("io.netty.machineId", "02:00:00:00:00:00");
    System.getProperties().putIfAbsent("io.netty.processId", "1");
  }

  private final boolean epoll;
  private final EventLoop thread;

  public Transport(boolean preferEpoll) {
    epoll = preferEpoll && Epoll.isAvailable();
    thread =
        new SingleThreadIoEventLoop(
            null,
            new DefaultThreadFactory("control", true),
            epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    // With nothing scheduled, Netty would wake every second.
    thread.scheduleAtFixedRate(() -> {}, 1, 1, TimeUnit.DAYS);
  }

  public EventLoop thread() {
    return thread;
  }

  public void listen(Path socket, Consumer<Channel> setUp) throws IOException {
    if (epoll) {
      bind(EpollServerDomainSocketChannel::new, new DomainSocketAddress(socket.toString()), setUp);
    } else {
      bind(NioServerDomainSocketChannel::new, UnixDomainSocketAddress.of(socket), setUp);
    }
  }

  public void listen(InetSocketAddress address, Consumer<Channel> setUp) throws IOException {
    SocketProtocolFamily family =
        address.getAddress() instanceof Inet4Address
            ? SocketProtocolFamily.INET
            : SocketProtocolFamily.INET6;
    bind(
        () ->
            epoll
                ? new EpollServerSocketChannel(family)
                : new NioServerSocketChannel(SelectorProvider.provider(), family),
        address,
        setUp);
  }

  /** Closes every socket too. */
  @Override
  public void close() {
    thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }

  private void bind(
      ChannelFactory<ServerChannel> factory, SocketAddress address, Consumer<Channel> setUp)
      throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(thread)
            .channelFactory(factory)
            .childOption(ChannelOption.ALLOCATOR, UnpooledByteBufAllocator.DEFAULT)
            .childOption(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(READ_BYTES))
            .childOption(ChannelOption.AUTO_READ, false)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    // Set here because NIO's Unix sockets lack it, which a bootstrap would log.
                    channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
                    setUp.accept(channel);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(Errors.reason(bound.cause()), bound.cause());
    }
  }
}
