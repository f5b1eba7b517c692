package spbm.lab.sim.results;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as results show them: no exponent, no noise in the last digits, the same everywhere. */
public final class Numbers {
  private Numbers() {}

  /** Whole numbers stay exact, and others keep that many significant digits. */
  public static BigDecimal round(double value, int digits) {
    if (value == Math.rint(value) || Math.abs(value) >= Math.pow(10, digits)) {
      return new BigDecimal(Math.rint(value));
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    return rounded.scale() < 0 ? rounded.setScale(0) : rounded;
  }

  /** NaN if there is no whole. */
  public static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : Double.NaN;
  }

  /** Empty for a value that was not measured. */
  public static String text(double value, int digits) {
    return Double.isFinite(value) ? round(value, digits).toPlainString() : "";
  }
}
