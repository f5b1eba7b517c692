package spbm.lab.study;

import java.io.PrintWriter;
import java.util.Locale;

/** A progress bar: redrawn in place on a terminal, and one line for each tenth in a log. */
final class ProgressBar {
  private static final int WIDTH = 30;

  private final PrintWriter out;
  private final boolean terminal;
  private final long startNanos = System.nanoTime();
  private int runs;
  private int runsDone;
  private double cost;
  private double costDone;
  private int tenthsShown;

  ProgressBar(PrintWriter out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  synchronized void begin(int runCount, double totalCost) {
    runs = runCount;
    cost = totalCost;
    draw(0);
  }

  synchronized void advance(double runCost) {
    runsDone++;
    costDone += runCost;
    double share = runsDone == runs ? 1 : Math.min(0.999, costDone / cost);
    if (terminal || (int) (share * 10) > tenthsShown) {
      tenthsShown = (int) (share * 10);
      draw(share);
    }
  }

  synchronized void end() {
    if (terminal) {
      out.println();
      out.flush();
    }
  }

  private void draw(double share) {
    int filled = (int) (share * WIDTH);
    out.printf(
        Locale.ROOT,
        terminal ? "\r[%s] %3d%%  %d of %d runs, %d s" : "[%s] %3d%%  %d of %d runs, %d s%n",
        "#".repeat(filled) + "-".repeat(WIDTH - filled),
        (int) (share * 100),
        runsDone,
        runs,
        (System.nanoTime() - startNanos) / 1_000_000_000);
    out.flush();
  }
}
