package spbm.lab.bench;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import spbm.routing.settings.Settings;
import spbm.routing.stack.Protocols;

/** The time that a node takes for one packet, with no I/O, under spbmd's compiler and collector. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(InProcessChain.BATCH)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"})
public class DataPathBenchmark {
  @Benchmark
  public void send(BeforeSending mesh) {
    mesh.rig.send();
  }

  @Benchmark
  public void relay(BeforeRelaying mesh) {
    mesh.rig.relay();
  }

  @Benchmark
  public void deliver(BeforeDelivering mesh) {
    mesh.rig.receive();
  }

  /** A mesh whose tables are full. Each subclass does the steps before its own, untimed. */
  @State(Scope.Thread)
  public abstract static class Prepared {
    @Param("default")
    public String protocol;

    /** There are five times as many groups. */
    @Param({"20", "200"})
    public int neighbours;

    InProcessChain rig;

    @Setup
    public void build() {
      String name = protocol.equals("default") ? Protocols.PROTOCOL.defaultValue() : protocol;
      rig =
          new InProcessChain(
              Settings.defaults(Protocols.settings()).with("protocol", name, "-p"),
              neighbours,
              5 * neighbours);
    }

    @TearDown(Level.Invocation)
    public void finish() {
      rig.settle();
    }

    @TearDown
    public void check() {
      if (rig.delivered() == 0) {
        throw new IllegalStateException("nothing was delivered, so nothing was measured");
      }
    }
  }

  public static class BeforeSending extends Prepared {}

  public static class BeforeRelaying extends Prepared {
    @Setup(Level.Invocation)
    public void prepare() {
      rig.send();
    }
  }

  public static class BeforeDelivering extends Prepared {
    @Setup(Level.Invocation)
    public void prepare() {
      rig.send();
      rig.relay();
    }
  }
}
