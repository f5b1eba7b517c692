package spbm.lab.sim;

/** What all radios together have put on the air since counting started. */
final class AirtimeTotals {
  long dataFrames;
  long controlFrames;
  long dataBytes;
  long controlBytes;
  long airtimeNanos;
  long retries;
  long collisions;
  long retryDrops;
  long queueDrops;

  void addFrame(QueuedFrame frame, long nanos, boolean retry) {
    dataFrames += frame.data() ? 1 : 0;
    controlFrames += frame.data() ? 0 : 1;
    retries += retry ? 1 : 0;
    addBytes(frame, frame.macBytes(), nanos);
  }

  /** An acknowledgement, RTS or CTS is charged to the frame that it serves. */
  void addBytes(QueuedFrame served, int macBytes, long nanos) {
    int bytes = macBytes + Phy.PREAMBLE_BYTES;
    dataBytes += served.data() ? bytes : 0;
    controlBytes += served.data() ? 0 : bytes;
    airtimeNanos += nanos;
  }
}
