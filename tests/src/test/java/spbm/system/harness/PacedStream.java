package spbm.system.harness;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import spbm.common.FailureException;
import spbm.lab.testbed.UdpSocket;

/** Numbered datagrams at a steady rate, from a thread of their own, until it is closed. */
public final class PacedStream implements AutoCloseable {
  private final Flow flow;
  private final int payloadBytes;
  private final List<Map<Integer, Long>> arrivals = new ArrayList<>();
  private final List<Long> sentNanos = new ArrayList<>();
  private final CompletableFuture<Void> sending;
  private volatile boolean closed;

  /** It takes what the flow's members receive, so the flow is of no other use meanwhile. */
  public PacedStream(Flow flow, int payloadBytes, Duration period) {
    this.flow = flow;
    this.payloadBytes = payloadBytes;
    flow.members().forEach(member -> arrivals.add(new HashMap<>()));
    sending = CompletableFuture.runAsync(() -> run(period), task -> new Thread(task).start());
  }

  /** How many datagrams have gone, which is also the next one's number. */
  public synchronized int sent() {
    return sentNanos.size();
  }

  /** Waits until every member has a datagram with that number or a later one. */
  public void awaitArrivalFrom(int number) {
    Wait.briskly()
        .alias("datagram " + number + " or a later one reaches every member")
        .until(() -> IntStream.range(0, arrivals.size()).allMatch(m -> firstFrom(m, number) >= 0));
  }

  /** The first number from this one on that a member has, or -1. Members count in the flow. */
  public synchronized int firstFrom(int member, int number) {
    return IntStream.range(number, sent())
        .filter(arrivals.get(member)::containsKey)
        .findFirst()
        .orElse(-1);
  }

  /** The numbers in a range, without its end, that a member lacks. */
  public synchronized List<Integer> missing(int member, int from, int to) {
    return IntStream.range(from, to)
        .filter(number -> !arrivals.get(member).containsKey(number))
        .boxed()
        .toList();
  }

  /** By {@link System#nanoTime}, and late by up to one period. */
  public synchronized long arrivalNanos(int member, int number) {
    return arrivals.get(member).get(number);
  }

  /** The longest that a datagram in a range took to a member, of those that came. */
  public synchronized long longestDelayNanos(int member, int from, int to) {
    return IntStream.range(from, to)
        .filter(arrivals.get(member)::containsKey)
        .mapToLong(number -> arrivalNanos(member, number) - sentNanos.get(number))
        .max()
        .orElseThrow();
  }

  @Override
  public void close() {
    closed = true;
    sending.join();
  }

  private void run(Duration period) {
    for (Metronome metronome = new Metronome(period); !closed; metronome.awaitBeat()) {
      beat();
    }
  }

  private synchronized void beat() {
    long nowNanos = System.nanoTime();
    for (int member = 0; member < arrivals.size(); member++) {
      for (UdpSocket.Datagram datagram : flow.members().get(member).take()) {
        arrivals.get(member).putIfAbsent(ByteBuffer.wrap(datagram.payload()).getInt(), nowNanos);
      }
    }
    try {
      flow.sender().send(ByteBuffer.allocate(payloadBytes).putInt(sentNanos.size()).array());
    } catch (FailureException noRoute) {
      // While the sender's daemon is stopped its host has no route. The datagram counts as lost.
    }
    sentNanos.add(nowNanos);
  }
}
