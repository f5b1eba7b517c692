package spbm.routing.geo;

import java.util.List;

/** The square area that virtual coordinates span, and the depth of its quad-tree. */
public final class Area {
  private final double sizeMetres;
  private final double rangeMetres;
  private final int levels;
  private final int fingerprint;

  /** The origin holds latitude and longitude, or nothing. */
  public Area(double sizeMetres, double rangeMetres, List<Double> origin) {
    this.sizeMetres = sizeMetres;
    this.rangeMetres = rangeMetres;
    int depth = 1;
    // All nodes of a smallest square must be in range of each other.
    while (depth < Square.MAX_DEPTH && sizeMetres / (1 << depth) > rangeMetres / Math.sqrt(2)) {
      depth++;
    }
    levels = depth;
    long hash = mix(mix(0, Math.round(sizeMetres)), Math.round(rangeMetres));
    for (double degrees : origin) {
      hash = mix(hash, Math.round(degrees * 1e5));
    }
    fingerprint = (int) (hash >>> 48);
  }

  public double sizeMetres() {
    return sizeMetres;
  }

  public double rangeMetres() {
    return rangeMetres;
  }

  /** The paper's L: the depth of the smallest squares. */
  public int levels() {
    return levels;
  }

  /** Sixteen bits that differ between nodes whose coordinates mean different things. */
  public int fingerprint() {
    return fingerprint;
  }

  public double metresPerUnit() {
    return sizeMetres / Position.UNITS;
  }

  public double rangeUnits() {
    return rangeMetres / metresPerUnit();
  }

  public double distanceMetres(long a, long b) {
    return Math.sqrt((double) Position.distanceSquared(a, b)) * metresPerUnit();
  }

  /** The position at that distance from the south-west corner, or none outside the area. */
  public long position(double eastMetres, double northMetres) {
    if (!(eastMetres >= 0
        && northMetres >= 0
        && eastMetres <= sizeMetres
        && northMetres <= sizeMetres)) {
      return Position.NONE;
    }
    return Position.of(units(eastMetres), units(northMetres));
  }

  /** The level-0 square of a position. */
  public int smallestSquare(long position) {
    return Square.at(position, levels);
  }

  private int units(double metres) {
    return (int) Math.min(Position.UNITS - 1, metres / metresPerUnit());
  }

  private static long mix(long hash, long value) {
    long mixed = (hash ^ value) * 0x9e3779b97f4a7c15L;
    return mixed ^ mixed >>> 29;
  }
}
