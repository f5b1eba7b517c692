package spbm.daemon.shim;

import spbm.common.FailureException;

/** The shim's failures, which are negative errno values, and what to tell the user about them. */
public final class Errno {
  public static final int NOT_PERMITTED = -1;
  public static final int WOULD_BLOCK = -11;
  public static final int ACCESS_DENIED = -13;
  public static final int NO_DEVICE = -19;
  public static final int ADDRESS_IN_USE = -98;

  private Errno() {}

  /** Returns a result that is no failure. The action completes "cannot ...". */
  public static int check(int result, String action) {
    if (result >= 0) {
      return result;
    }
    String remedy =
        result == NOT_PERMITTED || result == ACCESS_DENIED
            ? "run spbmd as root, or give it the capabilities CAP_NET_ADMIN and CAP_NET_RAW"
            : "run spbmctl doctor to see what this system lacks";
    throw new FailureException("cannot " + action + ": " + describe(result) + "; " + remedy);
  }

  public static String describe(int result) {
    return switch (result) {
      case NOT_PERMITTED, ACCESS_DENIED -> "permission denied";
      case -2 -> "no such file";
      case -6, NO_DEVICE -> "no such device";
      case WOULD_BLOCK, -105 -> "no buffer space";
      case -12 -> "out of memory";
      case -16, ADDRESS_IN_USE -> "in use";
      case -22 -> "the kernel refused the request";
      case -23, -24 -> "too many open files";
      case -90 -> "larger than the MTU";
      case -92, -93, -95, -97 -> "the kernel does not support it";
      case -100, -101 -> "the network is down";
      case -111 -> "nobody listens";
      default -> "errno " + -result;
    };
  }
}
