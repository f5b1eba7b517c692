package spbm.lab.sim.radio;

/** The node that a simulated radio reports to. */
public interface RadioOwner {
  /** A frame came, for this radio or for all. */
  void onFrame(long from, boolean broadcast, byte[] bytes);

  /** The driver reports that it gave up on a unicast. */
  void onUnicastFailed(QueuedFrame frame);

  /** The radio takes frames again. */
  void onRadioReady();

  /** A frame or a retry of it starts on the air. For observers: no driver tells this. */
  void onAir(QueuedFrame frame);
}
