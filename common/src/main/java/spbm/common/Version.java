package spbm.common;

/** The release that is running. */
public final class Version {
  private Version() {}

  /** The version in the jar's manifest, such as {@code 1.0.0}. */
  public static String number() {
    String packaged = Version.class.getPackage().getImplementationVersion();
    return packaged == null ? "unpackaged" : packaged;
  }
}
