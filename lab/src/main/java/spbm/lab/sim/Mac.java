package spbm.lab.sim;

/** One node's way onto the air. */
interface Mac {
  boolean ready();

  void send(QueuedFrame frame);

  /** The node has failed: whatever waits or is under way is lost. */
  void reset();
}
