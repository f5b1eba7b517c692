package spbm.daemon;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import spbm.common.Version;
import spbm.daemon.control.ControlPlane;
import spbm.daemon.kernel.EdgeRules;
import spbm.daemon.kernel.GroupChanges;
import spbm.daemon.kernel.KernelSetup;
import spbm.daemon.kernel.ReversePath;
import spbm.daemon.kernel.SocketGroups;
import spbm.daemon.kernel.Tool;
import spbm.daemon.log.Logging;
import spbm.daemon.port.HostPort;
import spbm.daemon.settings.SpbmdOptions;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.daemon.shim.ShimLoader;
import spbm.daemon.tap.TapPort;
import spbm.routing.link.Radio;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;

/**
 * Does as much of a start as needs no privileges and changes nothing, so that {@code
 * archive-classes} learns which classes a real start loads.
 */
public final class ClassWarmup {
  private static final String RADIO = "rehearsal0";

  /** These need privileges to run, but not to be loaded. */
  private static final List<Class<?>> UNREHEARSED =
      List.of(
          Spbmd.class,
          Daemon.class,
          SystemMonitor.class,
          GroupChanges.class,
          SocketGroups.class,
          StaleRules.class,
          TapPort.class,
          EdgeRules.class,
          ReversePath.class);

  private ClassWarmup() {}

  /**
   * The argument is the folder for Netty's native library, which {@code java.library.path} names.
   */
  public static void main(String[] arguments) throws IOException {
    Path libraries = Path.of(arguments[0]);
    String processor = System.getProperty("os.arch").replace("amd64", "x86_64");
    unpack(
        "META-INF/native/",
        "libnetty_transport_native_epoll_" + processor.replace("aarch64", "aarch_64") + ".so",
        libraries);
    Path folder = Files.createTempDirectory("spbmd");
    Path file =
        Files.writeString(
            folder.resolve("spbm.toml"),
            "# Comment\n[area]\nsize = 1000.0\norigin = [1, 2]\n[control]\nsocket = \"x\"\n");
    try {
      Path socket = folder.resolve("control");
      run(
          SpbmdOptions.parse(
                  "-i",
                  RADIO,
                  "-c",
                  file.toString(),
                  "--control",
                  socket.toString(),
                  "--set",
                  "radio.wait=true")
              .orElseThrow(),
          socket);
    } finally {
      Files.delete(file);
      Files.delete(folder);
    }
  }

  /** A library that is not unpacked here unpacks itself into /tmp, at every start. */
  private static void unpack(String place, String name, Path folder) throws IOException {
    try (InputStream library = ClassLoader.getSystemResourceAsStream(place + name)) {
      if (library != null) {
        Files.write(folder.resolve(name), library.readAllBytes());
      }
    }
  }

  private static void run(Settings settings, Path socket) {
    Shim shim = ShimLoader.start().await();
    Logging.start(settings);
    LoggerFactory.getLogger(ClassWarmup.class)
        .info("rehearsing {} {}", Version.number(), UNREHEARSED);
    Preflight.checkInterface(shim, settings);
    // Only reads: there are no routes to count for an interface that does not exist.
    KernelSetup.routes(RADIO, settings, true).remove();
    new Tool("true", "coreutils").run("");
    Mailbox mailbox = new Mailbox();
    try (ControlPlane plane = ControlPlane.open(settings, mailbox::ring)) {
      plane.awaitListening();
      Nowhere nowhere = new Nowhere(shim.bellOpen());
      MeshNode node = new MeshNode(1, settings, new SplittableRandom(1), nowhere, nowhere);
      node.start(0);
      plane.attach(0, node);
      plane.setSocketGroups(0, List.of(GroupAddress.parse("239.0.0.1")));
      PacketLoop loop = new PacketLoop(shim, settings, plane, nowhere, mailbox);
      loop.run(() -> new Thread(() -> ask(socket, mailbox)).start());
    }
  }

  private static void ask(Path socket, Mailbox mailbox) {
    try (SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      client.write(StandardCharsets.UTF_8.encode("write pos 1 1\nread pos\nread config json\n"));
      client.shutdownOutput();
      ByteBuffer reply = ByteBuffer.allocate(4096);
      while (client.read(reply.clear()) >= 0) {
        // The daemon closes the connection after its last reply.
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      mailbox.close();
    }
  }

  /** A radio and a host that lead nowhere. */
  private record Nowhere(int descriptor) implements HostPort, Radio {
    @Override
    public String interfaceName() {
      return RADIO;
    }

    @Override
    public void attach(InterfaceState radio) {}

    @Override
    public void receive(long nowNanos, @Nullable MeshNode node) {}

    @Override
    public void deliver(IpPacket packet) {}

    @Override
    public void advance(long nowNanos) {}

    @Override
    public void flush() {}

    @Override
    public void close() {}

    @Override
    public int mtu() {
      return 1500;
    }

    @Override
    public boolean ready() {
      return true;
    }

    @Override
    public void transmit(long to, byte[] frame, int offset, int length, boolean data) {}
  }
}
