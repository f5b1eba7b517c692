package spbm.daemon.port;

import com.kenai.jffi.MemoryIO;
import spbm.daemon.shim.Batch;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.Shim;
import spbm.routing.wire.Writer;

/**
 * A kernel in memory, with the layout of {@code struct spbm_batch}. It holds one packet for the
 * daemon and remembers the last from it, and allocates nothing itself.
 */
final class MemoryShim implements Shim {
  static final int ACKNOWLEDGED = 2;
  static final int UNACKNOWLEDGED = 4;

  private static final MemoryIO MEMORY = MemoryIO.getInstance();
  private static final int ENTRIES_AT = 8;
  private static final int BYTES_AT = ENTRIES_AT + 12 * Batch.MAX_ENTRIES;

  final Writer waiting = new Writer();
  final Writer last = new Writer();
  int waitingFlags;
  int events;
  int watchedEvents;
  int sent;
  int delivered;
  int openResult;
  int bindResult;
  int priority;
  int sentAsVoice;
  boolean askedForStatus;
  long roomFrames = Long.MAX_VALUE;

  private final byte[] scratch = new byte[Batch.SLOT_BYTES];

  @Override
  public int pollerWait(int poller, int timeoutMillis) {
    return events;
  }

  @Override
  public int pollerWatch(int poller, int descriptor, int token, int wanted) {
    watchedEvents = wanted;
    return 0;
  }

  @Override
  public int receive(int descriptor, long batch) {
    MEMORY.putInt(batch + ENTRIES_AT, 0);
    MEMORY.putInt(batch + ENTRIES_AT + 4, waiting.length());
    MEMORY.putInt(batch + ENTRIES_AT + 8, waitingFlags);
    MEMORY.putByteArray(batch + BYTES_AT, waiting.array(), 0, waiting.length());
    return 1;
  }

  @Override
  public int radioStatus(int radio, long batch) {
    return receive(radio, batch);
  }

  @Override
  public int tapRead(int tap, long batch) {
    return receive(tap, batch);
  }

  @Override
  public int send(int descriptor, long batch, int first, int count) {
    int taken = (int) Math.min(count, roomFrames);
    if (taken == 0) {
      return Errno.WOULD_BLOCK;
    }
    long entry = batch + ENTRIES_AT + 12L * (first + taken - 1);
    int length = MEMORY.getInt(entry + 4);
    MEMORY.getByteArray(batch + BYTES_AT + MEMORY.getInt(entry), scratch, 0, length);
    last.clear().bytes(scratch, 0, length);
    roomFrames -= taken;
    sent += taken;
    sentAsVoice += priority == 262 ? taken : 0;
    return taken;
  }

  @Override
  public int tapWrite(int tap, long batch, int first, int count) {
    delivered += count;
    return count;
  }

  @Override
  public int pollerOpen() {
    return 0;
  }

  @Override
  public int timerOpen() {
    return 0;
  }

  @Override
  public int timerSet(int timer, int seconds, int nanos) {
    return 0;
  }

  @Override
  public int bellOpen() {
    return 0;
  }

  @Override
  public int bellRing(int bell) {
    return 0;
  }

  @Override
  public int radioOpen(int sendBytes, int receiveBytes) {
    return openResult;
  }

  @Override
  public int radioBind(int radio, int interfaceIndex, int etherType) {
    return bindResult;
  }

  @Override
  public int radioSetPriority(int radio, int wanted) {
    priority = wanted;
    return 0;
  }

  @Override
  public int interfaceSpeed(byte[] name) {
    return 0;
  }

  @Override
  public int interfaceDriver(byte[] name, byte[] driver) {
    return 0;
  }

  @Override
  public int radioAskStatus(int radio) {
    askedForStatus = true;
    return 0;
  }

  @Override
  public int radioOverruns(int radio) {
    return 0;
  }

  @Override
  public int interfaceSetIpv4(int interfaceIndex, int setting, int value) {
    return 0;
  }

  @Override
  public int tapOpen(byte[] name, int interfaceIndex) {
    return 0;
  }

  @Override
  public int interfaceState(byte[] name, byte[] state) {
    return 0;
  }

  @Override
  public int claim(byte[] name) {
    return 0;
  }

  @Override
  public int notifySocket(byte[] address, byte[] text) {
    return 0;
  }

  @Override
  public int changesOpen(int protocol, int groups) {
    return 0;
  }

  @Override
  public int changesAdd(int descriptor, int group) {
    return 0;
  }

  @Override
  public int changesDrain(int descriptor) {
    return 0;
  }

  @Override
  public int close(int descriptor) {
    return 0;
  }
}
