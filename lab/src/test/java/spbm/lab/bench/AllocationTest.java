package spbm.lab.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.routing.settings.Settings;
import spbm.routing.stack.Protocols;

/** Once warm, the default protocol and its published form allocate nothing for a packet. */
@Isolated("other tests would make the JVM compile the same methods again")
class AllocationTest {
  private static final int ROUNDS = 6;
  private static final int BATCHES = 4;

  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  static Stream<String> protocols() {
    return Stream.of(Protocols.PROTOCOL.defaultValue(), "spbm-classic").distinct();
  }

  /** The first rounds grow buffers, and the JVM itself allocates when it compiles a method. */
  @ParameterizedTest
  @MethodSource("protocols")
  void sendingRelayingAndDeliveringAllocateNothing(String protocol) {
    InProcessChain rig =
        new InProcessChain(
            Settings.defaults(Protocols.settings()).with("protocol", protocol, "test"), 8, 4);
    List<Long> bytesByRound = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      long bytes = 0;
      for (int batch = 0; batch < BATCHES; batch++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        rig.send();
        rig.relay();
        rig.receive();
        bytes += threads.getCurrentThreadAllocatedBytes() - before;
        assertThat(rig.delivered())
            .isEqualTo((round * BATCHES + batch + 1L) * InProcessChain.BATCH);
        rig.settle();
      }
      bytesByRound.add(bytes);
    }

    assertThat(bytesByRound).contains(0L);
  }
}
