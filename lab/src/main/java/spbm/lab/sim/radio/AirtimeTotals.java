package spbm.lab.sim.radio;

/** What radios have put on the air since counting started. */
public final class AirtimeTotals {
  public long dataFrames;
  public long controlFrames;
  public long dataBytes;
  public long controlBytes;
  public long airtimeNanos;
  public long retries;
  public long collisions;
  public long retryDrops;
  public long queueDrops;

  public void restart() {
    dataFrames = 0;
    controlFrames = 0;
    dataBytes = 0;
    controlBytes = 0;
    airtimeNanos = 0;
    retries = 0;
    collisions = 0;
    retryDrops = 0;
    queueDrops = 0;
  }

  void addFrame(QueuedFrame frame, boolean retry) {
    dataFrames += frame.data() ? 1 : 0;
    controlFrames += frame.data() ? 0 : 1;
    retries += retry ? 1 : 0;
  }

  /** An acknowledgement, RTS or CTS is charged to the frame that it serves. */
  void addBytes(QueuedFrame served, int bytes, long nanos) {
    dataBytes += served.data() ? bytes : 0;
    controlBytes += served.data() ? 0 : bytes;
    airtimeNanos += nanos;
  }
}
