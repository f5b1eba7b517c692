package spbm.control.client;

/**
 * The datagram with which {@code doctor} tests a node's capture and delivery. The daemon keeps it
 * from the mesh, and delivers it back as if a neighbour had sent it, with {@link #ANSWER} in place
 * of {@link #QUESTION}.
 *
 * <pre>
 * 0                  15         16
 * | "spbmctl doctor " | ? or !  | any 8 bytes
 * </pre>
 */
public final class PathProbe {
  public static final String START = "spbmctl doctor ";
  public static final char QUESTION = '?';
  public static final char ANSWER = '!';
  public static final int BYTES = 24;

  private PathProbe() {}
}
