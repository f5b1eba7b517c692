package spbm.routing.neighbours;

/**
 * "I hear you, this well", and perhaps "answer at once". A {@link Hello} says more, so greetings
 * serve only to ask, and for neighbours of the first release.
 *
 * @param quality from 0 to 3
 */
public record Greeting(int tag, int quality, boolean asksForAnswer) {
  private static final float[] DELIVERY = {0.25f, 0.4f, 0.6f, 0.9f};

  /** The 21 bits that name a MAC address among its neighbours. */
  public static int tagOf(long mac) {
    return (int) (mac + (mac >>> 21) * 0x9e3779b1L) & 0x1fffff;
  }

  static int qualityOf(float delivery) {
    return delivery >= 0.72 ? 3 : delivery >= 0.5 ? 2 : delivery >= 0.3 ? 1 : 0;
  }

  float delivery() {
    return DELIVERY[quality];
  }
}
