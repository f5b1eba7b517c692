package spbm.lab.rivals;

/** When hellos make a link usable. Its quality is a running mean of hellos heard and missed. */
enum Hysteresis {
  /** nrlolsr's defaults. It counts a loss only from the second silent interval on. */
  NRLOLSR(0.7, 0.4, 0.15, 1, 6),

  /** RFC 3626's proposed values. */
  OLSR(0.5, 0.8, 0.3, 0, 3);

  final double weightOfPast;
  final double upAbove;
  final double downBelow;
  final int lossesForgiven;

  /** How many hello intervals a neighbour's word holds. */
  final int holdIntervals;

  Hysteresis(
      double weightOfPast,
      double upAbove,
      double downBelow,
      int lossesForgiven,
      int holdIntervals) {
    this.weightOfPast = weightOfPast;
    this.upAbove = upAbove;
    this.downBelow = downBelow;
    this.lossesForgiven = lossesForgiven;
    this.holdIntervals = holdIntervals;
  }
}
